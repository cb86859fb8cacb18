"""Where the branches of the figure lie. `tree_layout.js` gives the same."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import floor, log10, sqrt

from cladeweave._output.figure.outline import Branch, Outline
from cladeweave._output.figure.style import FONT, MARGIN, PIE, ROW, text_width

LEFT, GAP = MARGIN + 16, 6
STEP, LEAST_STEP, NARROWEST, WIDEST, FEW_ROWS = 46, 5, 160, 600, 12
WEDGE_LEVELS = 2


class Layout:
    """Lists go by branch. A row ends at `end`, and a node's children span `first_y` to `last_y`.

    A node lies midway between those. One that is in `gaps` lies between the rows of two of its
    children, which are so much further apart. A folded one has its gap above it.
    """

    def __init__(self, outline: Outline, gaps: Mapping[int, float]) -> None:
        self.branches = branches = outline.branches
        self.rows = [i for i, branch in enumerate(branches) if branch.kind != "open"]
        self.largest = max(branches[i].size for i in self.rows)
        self._place_rows(gaps)
        # The axis holds every range of ages, which may reach beyond the root.
        ends = [outline.root_age - age for branch in branches for age in branch.age_range or ()]
        self.nearest, self.farthest = min([0, *ends]), max([b.reach for b in branches] + ends)
        if outline.axis:
            self.width = WIDEST if len(self.rows) > FEW_ROWS else WIDEST * 2 / 3
            self.x = [self.at(branch.depth) for branch in branches]
            self.end = [self.at(branch.reach) for branch in branches]
        else:
            heights = levels(branches)
            height = max(heights[0], 1)
            self.width = max(min(STEP * height, WIDEST), LEAST_STEP * height, NARROWEST)
            self.x = [LEFT + self.width * (1 - level / height) for level in heights]
            self.end = [LEFT + self.width] * len(branches)
        for i, branch in enumerate(branches):
            least = self.x[i] + 2 * PIE * (branch.kind != "species")
            self.end[i] = self.x[i] if branch.kind == "open" else max(self.end[i], least)
        self.start = [self.x[b.parent] if i else self.x[0] - 10 for i, b in enumerate(branches)]

    def _place_rows(self, gaps: Mapping[int, float]) -> None:
        branches, children = self.branches, defaultdict(list)
        for i, branch in enumerate(branches):
            children[branch.parent].append(i)
        pitch = 1.5 * ROW if branches[0].size <= FEW_ROWS else ROW
        self.y, self.bottom = [0.0] * len(branches), float(MARGIN)
        for i, branch in enumerate(branches):
            siblings = children[branch.parent]
            if branch.parent in gaps and i == siblings[len(siblings) // 2]:
                self.y[branch.parent] = self.bottom + gaps[branch.parent] / 2
                self.bottom += gaps[branch.parent]
            if branch.kind != "open":
                self.bottom += gaps.get(i, 0) + pitch
                self.y[i] = self.bottom - pitch / 2
        self.first_y, self.last_y = self.y[:], self.y[:]
        for i in reversed(range(len(branches))):
            if own := children[i]:
                self.first_y[i], self.last_y[i] = self.y[own[0]], self.y[own[-1]]
                self.y[i] = self.y[i] or (self.first_y[i] + self.last_y[i]) / 2

    def at(self, depth: float) -> float:
        return LEFT + self.width * (depth - self.nearest) / (self.farthest - self.nearest)

    def half_height(self, i: int) -> float:
        """Of a wedge."""
        return 3.5 + 4.5 * sqrt(self.branches[i].size / self.largest)

    def right(self, i: int) -> float:
        """Where the name of a row ends."""
        return self.end[i] + GAP + text_width("".join(self.branches[i].label()), FONT)


def levels(branches: Sequence[Branch]) -> list[int]:
    """How many steps each node of a cladogram lies before the tips."""
    result = [WEDGE_LEVELS * (branch.kind in ("folded", "rest")) for branch in branches]
    for i in reversed(range(1, len(branches))):
        result[branches[i].parent] = max(result[branches[i].parent], result[i] + 1)
    return result


def branch_of(branches: Sequence[Branch], node: int) -> tuple[int, bool]:
    """The last branch that holds a node of the tree, and whether it is that node's own."""
    i = max(i for i, own in enumerate(branches) if any(a <= node < b for a, b in own.spans))
    return i, branches[i].kind != "rest" and branches[i].spans[0][0] == node


def axis_ticks(outline: Outline, nearest: float, farthest: float) -> list[tuple[str, float]]:
    """The text and the depth of each."""
    if outline.axis != "age":
        return [(f"{value:,.10g}", value) for value in ticks(nearest, farthest)]
    age = outline.root_age
    return [(f"{value:,.10g}", age - value) for value in ticks(age - farthest, age - nearest)]


def ticks(low: float, high: float) -> list[float]:
    """Up to eight round numbers in the range."""
    if not high - low > 1e-9 * abs(high):
        return []
    unit = 10.0 ** floor(log10((high - low) / 7))
    step = next(unit * factor for factor in (1, 2, 5, 10) if (high - low) / (unit * factor) <= 7)
    first, last = -floor(1e-6 - low / step), floor(high / step + 1e-6)
    return [i * step for i in range(first, last + 1)]
