"""Progress on the command line."""

import sys
from collections.abc import Callable
from typing import Any

from tqdm import tqdm

from wallkit.text import Wording, joined


class Steps:
    """A bar for each step on a terminal, and otherwise a line as each begins."""

    def __init__(self, locale: Wording, echo: Callable[..., None]) -> None:
        self._locale, self._echo, self._step = locale, echo, ""
        self._bar: Any = None

    def __enter__(self) -> "Steps":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def __call__(self, step: str, done: int, total: int) -> None:
        if step != self._step:
            self._step = step
            self.__exit__()
            if sys.stderr.isatty():
                look = "{desc}: {percentage:3.0f}% |{bar}| {elapsed}"
                self._bar = tqdm(desc=self._locale.say(step), total=total, leave=False, bar_format=look)
            else:
                self._echo(joined("", [step, "..."]))
        if self._bar is not None:
            self._bar.total = total
            self._bar.update(done - self._bar.n)
