"""What a step left out, and what it warned of."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from warnings import catch_warnings

from wallkit.errors import ValidityWarning, WallkitError
from wallkit.text import Text, joined

# The subject of a step that belongs to no wall, and on which no verdict rests.
NONLINEAR_ANALYSIS = Text("nonlinear analysis")


@dataclass(frozen=True)
class Notes:
    """Each step keeps its own, and returns them with what it found. `omitted` holds a subject, a step and a reason."""

    omitted: list[tuple[str, str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @contextmanager
    def warnings_of(self, step: Text) -> Iterator[None]:
        """Kept, so that the report has them."""
        with catch_warnings(record=True, action="always", category=ValidityWarning) as caught:
            yield
        for message in dict.fromkeys(str(item.message) for item in caught or ()):
            self.warnings.append(joined(": ", [step, message]))

    @contextmanager
    def attempt(self, subject: str, step: Text) -> Iterator[None]:
        """A refusal ends only the block, and what was found before it stands."""
        with self.warnings_of(step):
            try:
                yield
            except WallkitError as error:
                self.omitted.append((subject, step, str(error)))
