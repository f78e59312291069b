"""A publication's folder under `data/`."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from wallkit.errors import require_choice
from wallkit.files.bundled import DATA
from wallkit.text import Text


@dataclass(frozen=True)
class Publication:
    """A thesis or a paper, whose printed tables and inputs come with wallkit.

    Attributes:
        key: The name of its folder under `data/`.
        citation: Its authors and year.
        row_names: Those of its tables' rows that wallkit made up, such as `wall 7`, and so translates.
    """

    key: str
    citation: str
    row_names: tuple[Text, ...] = field(default=(), repr=False)

    @property
    def folder(self) -> Path:
        """Where its files are."""
        return DATA / self.key

    @property
    def table_numbers(self) -> list[str]:
        """The numbers that `table` takes. Those in the prose of a section are filed as, say, `text-4.3`."""
        return sorted(path.stem for path in (self.folder / "published").glob("*.csv"))

    def table(self, number: str) -> pd.DataFrame:
        """A printed table in the source's units, indexed by its text columns."""
        require_choice(Text("table of {source}", source=self.citation), number, self.table_numbers)
        frame = self.inputs(f"published/{number}")
        frame = frame.set_index(list(frame.select_dtypes(exclude="number").columns))
        return frame.rename(index={name: name for name in self.row_names})

    def inputs(self, name: str, *keys: str) -> pd.DataFrame:
        """One of the folder's tables of inputs, indexed by `keys`. Each column's name ends in its unit."""
        frame = pd.read_csv(self.folder / f"{name}.csv", encoding="utf-8")
        return frame.set_index(list(keys)) if keys else frame

    def listing(self, name: str) -> pd.DataFrame:
        """One of the folder's other CSV files, all as text, so that table 4.10 stays apart from 4.1."""
        return pd.read_csv(self.folder / f"{name}.csv", dtype=str, keep_default_na=False, encoding="utf-8")
