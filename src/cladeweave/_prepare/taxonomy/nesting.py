"""Which columns of a table are ranks, and in which order: titles propose, and nesting decides.

Ranks nest if each value of the lower one has one value above it. A few exceptions are homonyms.
"""

from __future__ import annotations

from collections import Counter
from itertools import combinations

from cladeweave._read.tables.ranks import INFORMAL, KINGDOM
from cladeweave._read.tables.sheet import Sheet

MOST_HOMONYMS = 0.25


class Nesting:
    """`columns` has the taxa of each column that may be a rank, with empty text in a gap."""

    def __init__(self, sheet: Sheet, columns: dict[int, list[str]]) -> None:
        self.sheet, self.columns = sheet, columns
        self._found: dict[tuple[int, int], list[str]] = {}

    def in_order(self) -> list[int]:
        """From the highest rank down, without the columns that are no ranks."""
        titles = self.sheet.titles
        formal = [column for column in self.columns if titles[column].rank not in INFORMAL]
        order = sorted(formal, key=self._level)
        direction = 1 if order == sorted(order) else -1 if order == sorted(order)[::-1] else 0
        while misfits := Counter(
            c for pair in combinations(order, 2) if self._fails(*pair) for c in pair
        ):
            worst = max(
                misfits, key=lambda c: (misfits[c], not titles[c].is_exact, -self._level(c))
            )
            pair = next(p for p in combinations(order, 2) if worst in p and self._fails(*p))
            self._ignore(worst, *pair)
            order.remove(worst)
        for column in self.columns:
            if column not in formal:
                self._insert(column, order, direction)
        self.check(order)
        return order

    def without_titles(self, written: list[int]) -> list[int]:
        """The written order, with each column moved to where it nests if it does not there."""
        order: list[int] = []
        for column in sorted(written, key=lambda column: -len(set(self.columns[column]))):
            self._insert(column, order, 1 if written == sorted(written) else -1)
        self.check(order)
        return order

    def check(self, order: list[int]) -> None:
        """Warn of homonyms, unless they are of different kingdoms."""
        kingdoms = [column for column in order if 0 <= self._level(column) <= KINGDOM]
        for high, low in sorted(
            combinations(order, 2), key=lambda pair: order.index(pair[1]) - order.index(pair[0])
        ):
            allowed = {name for top in kingdoms for name in self._with_two_above(top, low)}
            if names := [name for name in self._with_two_above(high, low) if name not in allowed]:
                self.sheet.warn(
                    "{path}: " + _example(names) + ". Each such name counts as several taxa. "
                    "Correct the rows, or set taxonomy_columns.",
                    values=names,
                    high=self.sheet.name(high),
                    low=self.sheet.name(low),
                )
                return

    def _insert(self, column: int, order: list[int], direction: int) -> None:
        """A section or a series lies above the family in zoology, and below the genus in botany."""
        preferred = sum(self._level(other) < self._level(column) for other in order)
        if direction and (len(order) > 1 or self._level(column) < 0):
            preferred = sum(direction * other < direction * column for other in order)

        def misfits(place: int) -> list[tuple[int, int]]:
            pairs = [(o, column) for o in order[:place]] + [(column, o) for o in order[place:]]
            return [pair for pair in pairs if self._with_two_above(*pair)]

        place = min(range(len(order) + 1), key=lambda i: (len(misfits(i)), abs(i - preferred)))
        if failed := [pair for pair in misfits(place) if self._fails(*pair, least=1)]:
            self._ignore(column, *failed[0])
        else:
            order.insert(place, column)

    def _ignore(self, column: int, high: int, low: int) -> None:
        names = self._with_two_above(high, low)
        self.sheet.warn(
            "{path}: ignored {column}, which does not nest with the ranks: "
            + _example(names)
            + ". "
            "To choose the columns yourself, set taxonomy_columns.",
            column=self.sheet.name(column),
            values=names,
            high=self.sheet.name(high),
            low=self.sheet.name(low),
        )

    def _level(self, column: int) -> int:
        level = self.sheet.titles[column].level
        return -1 if level is None else level

    def _fails(self, high: int, low: int, least: int = 2) -> bool:
        if 0 <= self._level(high) <= KINGDOM and self.sheet.titles[high].rank not in INFORMAL:
            return False
        count = len(self._with_two_above(high, low))
        if count < least:
            return False
        repeated = sum(uses > 1 for name, uses in Counter(self.columns[low]).items() if name)
        return count > MOST_HOMONYMS * repeated

    def _with_two_above(self, high: int, low: int) -> list[str]:
        if (high, low) not in self._found:
            pairs = set(zip(self.columns[low], self.columns[high], strict=True))
            if len(pairs) == len(set(self.columns[low])):  # as is usual
                pairs.clear()
            uses = Counter(name for name, above in pairs if name and above)
            self._found[high, low] = sorted(name for name, count in uses.items() if count > 1)
        return self._found[high, low]


def _example(values: list[str]) -> str:
    verb = "have" if values[1:] else "has"
    return (
        "{values:value} of {low}, such as {values[0]:quoted}, " + verb + " several of {high} above"
    )
