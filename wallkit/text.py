"""Sentences that can be said again in another language and unit of force. See docs/languages.md.

A `Text` is an English `str` that remembers its gettext message and what filled its gaps. A plain `str`, such as a
name that a user gave, is never translated.
"""

import gettext
import io
import re
from collections import OrderedDict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from typing import Any, Self

LANGUAGES = ("en", "es")
CATALOGUES = Path(__file__).with_name("locales")
_GAP = re.compile(r"\{[^{}]*\}")
_WORD = re.compile("[A-Za-z][a-z]{2}")
# With pyarrow installed, pandas keeps only the characters of a cell. So recent sentences can be found by those.
_RECENT: OrderedDict[str, "Text"] = OrderedDict()
_MOST_RECENT = 50_000


class Text(str):
    """A sentence or a label that is shown in the reader's language.

    Args:
        message: The English, with named gaps as for `str.format`. It is looked up whole in the catalogue.
        values: What fills the gaps. A `Text` among them is translated too, an `amount` follows the unit of force, and
            anything else stands as it is.

    Example:
        >>> from wallkit.workbook import Locale
        >>> title = Text("Section of {wall}", wall="Roof")
        >>> title, Locale("es").text(title)
        ('Section of Roof', 'Sección de Roof')
    """

    _message: str
    _values: dict[str, Any]

    def __new__(cls, message: str, /, **values: Any) -> Self:
        self = super().__new__(cls, message.format(**values) if values else message)
        self._message, self._values = message, values
        return _remembered(self) if values else self

    def __str__(self) -> str:
        return self  # So that it outlives the `str()` of matplotlib, of exceptions and of warnings.

    def _render(self, wording: "Wording") -> str:
        message = wording.gettext(self._message)
        values = {name: wording.say(value) for name, value in self._values.items()}
        return message.format(**values) if values else message


class Composed(Text):
    """What `function` makes of some parts, once each has been translated."""

    _function: Callable[..., str]
    _parts: tuple[Any, ...]

    def __new__(cls, function: Callable[..., str], /, *parts: Any) -> Self:
        self = str.__new__(cls, function(*parts))
        self._function, self._parts = function, parts
        return _remembered(self)

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self._function, *self._parts

    def _render(self, wording: "Wording") -> str:
        return self._function(*map(wording.say, self._parts))


def joined(separator: str, parts: Iterable[object]) -> Text:
    """In place of `separator.join`, which would forget that its parts can be translated."""
    return Composed(partial(_join, separator), *parts)


def capitalised(text: Text) -> Text:
    return Composed(_capitalise, text)


@dataclass(frozen=True)
class Wording:
    """A language, a unit of force and a study's notation. With no `units`, each force keeps its own."""

    language: str = "en"
    units: str | None = None
    study: str = field(default="", kw_only=True)
    untranslated: set[str] = field(default_factory=set, init=False, repr=False, compare=False)

    def text(self, text: str) -> str:
        """A `Text` in this language and unit. A plain string is looked up whole, or else stands as it is."""
        if isinstance(text, Text):
            return self.say(text)
        recent = _RECENT.get(text)
        return self.say(recent) if recent and self._look_up(text) is text else self.gettext(text)

    def say(self, value: Any) -> Any:
        """Anything that can be put in this language and unit, as that; anything else, untouched."""
        value = str(value) if isinstance(value, BaseException) else value
        if hasattr(value, "_render"):
            return value._render(self)
        self._note_untranslated(value)
        return value

    def gettext(self, message: str) -> str:
        if (found := self._look_up(message)) is message:
            self._note_untranslated(message)
        return found

    def _look_up(self, message: str) -> str:
        """The very same object, where the catalogue has nothing for it."""
        return _translations(self.language).gettext(message) if message and self.language != "en" else message

    def _note_untranslated(self, value: object) -> None:
        if self.language != "en" and isinstance(value, str) and has_words(value):
            self.untranslated.add(value)


ENGLISH = Wording()


def has_words(message: str) -> bool:
    """As against gaps, symbols and punctuation alone, which need no translation."""
    return bool(_WORD.search(_GAP.sub("", message)))


def _join(separator: str, *parts: object) -> str:
    return separator.join(map(format, parts))


def _capitalise(text: str) -> str:
    # A word takes a capital; a symbol, such as f'c, does not.
    return text[0].upper() + text[1:] if re.match(r"[a-záéíóú][a-záéíóúñ ]", text) else text


def _remembered(text: Any) -> Any:
    _RECENT.pop(text, None)
    _RECENT[text] = text
    if len(_RECENT) > _MOST_RECENT:
        _RECENT.popitem(last=False)
    return text


@cache
def _translations(language: str) -> gettext.NullTranslations:
    """Compiled on first use, so that no binary catalogue can fall behind its source."""
    from babel.messages import mofile, pofile

    with (CATALOGUES / language / "wallkit.po").open("rb") as source:
        mofile.write_mo(compiled := io.BytesIO(), pofile.read_po(source))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))
