"""Where the branches of the figure lie."""

from __future__ import annotations

from math import floor, log10

from cladeweave._output.figure.outline import Outline
from cladeweave._output.figure.style import MARGIN, ROW

LEFT = MARGIN + 16
STEP, LEAST_STEP, NARROWEST, WIDEST = 46, 5, 160, 600
WEDGE_LEVELS = 2


class Layout:
    """Lists go by branch. A row ends at `end`, and a node's children span `first_y` to `last_y`."""

    def __init__(self, outline: Outline) -> None:
        self._branches = branches = outline.branches
        self.y, rows = [0.0] * len(branches), 0
        for i, branch in enumerate(branches):
            if branch.kind != "open":
                self.y[i], rows = MARGIN + ROW * (rows + 0.5), rows + 1
        self.bottom = MARGIN + ROW * rows
        self.first_y, self.last_y = [0.0] * len(branches), [0.0] * len(branches)
        levels = [WEDGE_LEVELS * (branch.kind in ("folded", "rest")) for branch in branches]
        for i, branch in reversed(list(enumerate(branches))):
            if branch.kind == "open":
                self.y[i] = (self.first_y[i] + self.last_y[i]) / 2
            if i:
                self.first_y[branch.parent] = self.y[i]
                self.last_y[branch.parent] = self.last_y[branch.parent] or self.y[i]
                levels[branch.parent] = max(levels[branch.parent], levels[i] + 1)

        # The axis holds every range of ages, which may reach beyond the root.
        ends = [outline.root_age - age for branch in branches for age in branch.age_range or ()]
        self.nearest, self.farthest = min([0, *ends]), max([b.reach for b in branches] + ends)
        if outline.axis:
            self.width = WIDEST if rows > 12 else WIDEST * 2 / 3
            self.x = [self.at(branch.depth) for branch in branches]
            self.end = [self.at(branch.reach) for branch in branches]
        else:
            height = max(levels[0], 1)
            self.width = max(min(STEP * height, WIDEST), LEAST_STEP * height, NARROWEST)
            self.x = [LEFT + self.width * (1 - level / height) for level in levels]
            self.end = [LEFT + self.width] * len(branches)

    def place_of(self, node: int) -> tuple[float, float]:
        """The middle of the branch above a node of the tree, or the tip of the wedge it is in."""
        branches = self._branches
        i = max(i for i, own in enumerate(branches) if any(a <= node < b for a, b in own.spans))
        if branches[i].kind == "rest" or branches[i].spans[0][0] != node:
            return self.x[i], self.y[i]
        return (self.x[i] + (self.x[branches[i].parent] if i else self.x[i] - 10)) / 2, self.y[i]

    def at(self, depth: float) -> float:
        return LEFT + self.width * (depth - self.nearest) / (self.farthest - self.nearest)


def ticks(low: float, high: float) -> list[float]:
    """Up to eight round numbers in the range."""
    if not high - low > 1e-9 * abs(high):
        return []
    unit = 10.0 ** floor(log10((high - low) / 7))
    step = next(unit * factor for factor in (1, 2, 5, 10) if (high - low) / (unit * factor) <= 7)
    first, last = -floor(1e-6 - low / step), floor(high / step + 1e-6)
    return [i * step for i in range(first, last + 1)]
