"""YAML 1.2, in which 1e-4 is a number and a repeated key is an error, with one-line refusals."""

import re
from typing import Any

from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.composer import Composer
from ruamel.yaml.events import AliasEvent

from wallkit.errors import InputError
from wallkit.files.text import at_line
from wallkit.files.yaml_values import Example, Place, settled
from wallkit.text import joined

MAX_DEPTH = 20
MAX_VALUES = 100_000


class _BoundedComposer(Composer):
    """Counts each alias at its full size, since a few nested ones can stand for billions of values."""

    most_values = MAX_VALUES

    def __init__(self, loader: Any = None) -> None:
        super().__init__(loader)
        self._nesting, self._values = 0, 0
        self._sizes: dict[int, int] = {}

    def compose_node(self, parent: Any, index: Any) -> Any:
        event, before = self.parser.peek_event(), self._values
        line = event.start_mark.line + 1
        self._nesting += 1
        if self._nesting > MAX_DEPTH:
            raise InputError(
                "line {line}: nested over {most} deep, which is the limit. Check the brackets.",
                line=line,
                most=MAX_DEPTH,
            )
        node = super().compose_node(parent, index)
        self._nesting -= 1
        if isinstance(event, AliasEvent):
            if id(node) not in self._sizes:
                raise InputError("line {line}: an alias is inside what it names. Move it out.", line=line)
            self._values += self._sizes[id(node)]
        else:
            self._values += 1
            self._sizes[id(node)] = self._values - before
        if self._values > self.most_values:
            raise InputError(
                "line {line}: over {most:,} values, with aliases written out. Shorten the file.",
                line=line,
                most=self.most_values,
            )
        return node


def parse_yaml(text: str, example: Example | None = None, place: Place = (), most_values: int = MAX_VALUES) -> Any:
    """With `example`, what a user may have meant otherwise is refused. `place` is where in it the text belongs."""
    text = text.replace("\N{NO-BREAK SPACE}", " ").replace("\ufeff", "").replace("\u200b", "")
    # YAML forbids tabs only in indentation, but ruamel in most other places too.
    text = re.sub(r"^([ \t]*(?=[^\s#]))?(.*)", lambda m: (m[1] or "") + m[2].replace("\t", " "), text, flags=re.M)
    yaml = YAML(typ="safe", pure=True)
    yaml.Composer = _BoundedComposer
    yaml.composer.most_values = most_values
    try:
        if (node := yaml.compose(text)) is None:
            return None
        return yaml.constructor.construct_document(settled(node, example, place, text) if example else node)
    except InputError:
        raise
    except YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = str(getattr(error, "problem", None) or error).split(" with value")[0].splitlines()[0]  # not shown
        fault = joined(": ", [at_line(mark.line + 1), problem]) if mark else problem
        raise InputError(
            "{fault}. Check the YAML there: indent with spaces, and give each key once.", fault=fault
        ) from None
    except (ValueError, TypeError, OverflowError, LookupError, AssertionError, AttributeError):
        raise InputError("not readable as YAML. Check its keys, tags and dates.") from None
