"""A matrix as it is written, in any of its formats."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._base.wording import counted, excerpt

STATES = "01?"
_NOT_A_STATE = re.compile(r"[^01?]")


class Matrix(NamedTuple):
    path: str
    labels: list[str]
    rows: list[str]
    """One character for each cell."""
    headings: list[str]
    """Empty text for a column without a name."""
    weights: tuple[float, ...] = ()
    may_be_turned: bool = False
    """Whether the first title says that the rows are characters."""

    def turned(self) -> Matrix:
        return Matrix(
            self.path, self.headings, list(map("".join, zip(*self.rows, strict=True))), self.labels
        )

    def column_ids(self, file_name: str) -> tuple[str, ...]:
        """A column goes by its name if it has one of its own, and otherwise as a tree does."""
        uses = Counter(self.headings)
        return tuple(
            f"{file_name}:{i}"
            if name in ("", str(i))
            else name
            if uses[name] == 1
            else f"{name}#{i}"
            for i, name in enumerate(self.headings, 1)
        )

    def checked(self) -> Matrix:
        if not (self.rows and self.headings):
            raise InputError(
                f"{self.path} holds no matrix. Give a table with the species in its first column "
                "and 0, 1 or ? in the others, or a NEXUS or PHYLIP file."
            )
        for label, row in zip(self.labels, self.rows, strict=True):
            if row.encode().translate(None, STATES.encode()) and (bad := _NOT_A_STATE.search(row)):
                raise bad_state(self.path, label, bad.start(), self.headings, bad[0])
            if len(row) != len(self.headings):
                raise wrong_length(self.path, label, len(row), len(self.headings))
        return self


def bad_state(place: str, label: str, column: int, headings: list[str], state: str) -> InputError:
    name = headings[column] if column < len(headings) else ""
    return InputError(
        f"{place}: species {excerpt(label)} has the state {excerpt(state)} for character "
        f"{column + 1}{f' ({excerpt(name)})' if name else ''}. Write 0, 1, or ? if it is unknown."
    )


def wrong_length(place: str, label: str, found: int, expected: int) -> InputError:
    return InputError(
        f"{place}: species {excerpt(label)} has {counted(found, 'state')}, but the matrix has "
        f"{counted(expected, 'character')}. Give one for each, with ? for what is unknown."
    )


def wrong_height(path: str, found: int, expected: int) -> InputError:
    return InputError(
        f"{path} announces {counted(expected, 'species')} but has {found:,}. Correct the number, "
        "or restore the rest of the file."
    )
