"""Finds room for pies and labels. `room.js` does the same.

No label lies on anything else, and none is as near to another branch as to its own. Where that
leaves no room, the rows move apart.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from math import ceil, dist, hypot

from cladeweave._evidence.stability import CONTESTED
from cladeweave._output.figure import arrows
from cladeweave._output.figure.layout import Layout, branch_of
from cladeweave._output.figure.numbers import UNWRITTEN
from cladeweave._output.figure.outline import Outline
from cladeweave._output.figure.style import DOT, PIE, ROW, SMALL_FONT, TAXON_FONT, Point, text_width

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""

HALF_HEIGHT, HALF_ROW, BOLD, GAP_STEP, WIDEST_GAP = 3.5, 6.5, 1.2, ROW / 2, 4 * ROW
FEW_LOST = 0.25
"""Rows move apart for the numbers of firm clades too, if there are at most so many for each row."""
NO_BRANCH = -1


def arrange(outline: Outline) -> Labels:
    gaps: dict[int, float] = {}
    while True:
        labels = Labels(outline, Layout(outline, gaps))
        wider = {i: gaps.get(i, -GAP_STEP) + GAP_STEP for i in labels.cramped}
        wider = {i: gap for i, gap in wider.items() if gap <= WIDEST_GAP}
        if not wider:
            return labels
        gaps |= wider


class Room:
    """The boxes that are taken, filed by row. The line of a branch is one without height."""

    def __init__(self) -> None:
        self.rows: dict[int, list[tuple[Box, int]]] = defaultdict(list)

    def _rows(self, top: float, bottom: float) -> list[list[tuple[Box, int]]]:
        return [self.rows[row] for row in range(int(top // ROW), int(bottom // ROW) + 1)]

    def take(self, box: Box, branch: int = NO_BRANCH) -> None:
        for row in self._rows(box[1], box[3]):
            row.append((box, branch))

    def is_free(self, box: Box) -> bool:
        return min(box[:2]) >= 0 and not any(
            box[0] < right and left < box[2] and box[1] < bottom and top < box[3]
            for (left, top, right, bottom), _ in chain(*self._rows(box[1], box[3]))
        )

    def is_nearest(self, box: Box, line: Box, branch: int) -> bool:
        """Whether no other branch is about as near to the box as this one."""
        reach = _between(box, line) + 1
        return not any(
            other not in (NO_BRANCH, branch) and _between(box, own) < reach
            for own, other in chain(*self._rows(box[1] - reach, box[3] + reach))
        )


def _between(a: Box, b: Box) -> float:
    return hypot(max(a[0] - b[2], b[0] - a[2], 0), max(a[1] - b[3], b[1] - a[3], 0))


class Labels:
    """The boxes of `numbers` and `taxa` go by branch. `cramped` branches need a wider gap."""

    def __init__(self, outline: Outline, layout: Layout) -> None:
        self.layout, self.room, branches = layout, Room(), outline.branches
        self.cramped: set[int] = set()
        self.radii = self._radii()
        for i in range(len(branches)):
            self._take(i)
        curves = [curve for arrow in outline.arrows if (curve := self._curve(arrow))]
        for start, towards, end, _ in curves:
            steps = ceil(dist(start, end) / 4)
            for step in range(steps + 1):
                x, y = arrows.along(start, towards, end, step / steps)
                self.room.take((x - 1.5, y - 1.5, x + 1.5, y + 1.5))

        # What gives cause for doubt has the first claim to room.
        by_size = sorted(range(len(branches)), key=lambda i: -branches[i].size)
        numbered = [i for i in by_size if branches[i].support]
        weak = [i for i in numbered if branches[i].standing == CONTESTED]
        firm = [i for i in numbered if branches[i].standing != CONTESTED]
        needed, others = (weak + firm, []) if outline.style.numbers in UNWRITTEN else (weak, firm)
        named = [i for i in by_size if branches[i].kind == "open" and branches[i].name]
        self.numbers = self._claim_numbers(needed)
        self.arrows = [(*curve, self._along(*curve)) for curve in curves]
        self.taxa = self._claim({i: BOLD * text_width(branches[i].name, TAXON_FONT) for i in named})
        self.numbers |= self._claim_numbers(others)
        self.lost_numbers = [i for i in numbered if i not in self.numbers]
        self.lost_taxa = [i for i in named if i not in self.taxa]
        are_few = len(self.lost_numbers) <= FEW_LOST * len(layout.rows)
        wanted = set(numbered if are_few else needed)
        self.cramped.update(wanted.difference(self.numbers), self.lost_taxa)

    def _curve(self, arrow: arrows.Arrow) -> tuple[Point, Point, Point, arrows.Arrow] | None:
        """It ends at the middle of a branch, or at the rim of the pie that hides that."""
        layout = self.layout
        ends = [branch_of(layout.branches, node) for node in (arrow.donor, arrow.recipient)]
        points = [
            ((layout.start[i] + layout.x[i]) / 2 if is_own else layout.x[i], layout.y[i])
            for i, is_own in ends
        ]
        if points[0] == points[1]:
            return None
        towards = arrows.bend(*points)
        for side, (i, _) in enumerate(ends):
            x, y, radius = layout.x[i], layout.y[i], self.radii[i]
            if x - points[side][0] < radius < (apart := dist((x, y), towards)):
                part = radius / apart
                points[side] = x + part * (towards[0] - x), y + part * (towards[1] - y)
        return points[0], towards, points[1], arrow

    def _radii(self) -> list[float]:
        """A pie shrinks to clear its neighbours. One that would get too small has to move."""
        layout, branches = self.layout, self.layout.branches
        centres = {i: (layout.x[i], layout.y[i]) for i, b in enumerate(branches) if any(b.shares)}
        radii = [0.0] * len(branches)
        for i, centre in centres.items():
            near = {j: dist(centre, other) for j, other in centres.items() if j != i}
            if any(
                apart < ROW / 2 and branches[j].size < branches[i].size for j, apart in near.items()
            ):
                self.cramped.add(i)
            radius = min(near.values(), default=2 * PIE) / 2
            radii[i] = max(DOT, min(PIE, radius)) if any(branches[i].shares[1:]) else DOT
        return radii

    def _line(self, i: int) -> Box:
        layout = self.layout
        return layout.start[i], layout.y[i], layout.end[i], layout.y[i]

    def _take(self, i: int) -> None:
        layout, take, kind = self.layout, self.room.take, self.layout.branches[i].kind
        x, y, end, radius = layout.x[i], layout.y[i], layout.end[i], self.radii[i]
        take(self._line(i), i)
        take((x - radius, y - radius, x + radius, y + radius))
        if kind == "open":
            take((x - 0.5, layout.first_y[i], x + 0.5, layout.last_y[i]))
            return
        take((end + 2, y - HALF_ROW, layout.right(i), y + HALF_ROW))
        if kind != "species":
            half, middle = layout.half_height(i), (x + end) / 2
            take((x, y - half / 2, middle, y + half / 2))
            take((middle, y - half, end, y + half))

    def _claim_numbers(self, branches: list[int]) -> dict[int, Box]:
        widths = {i: text_width(self.layout.branches[i].support, SMALL_FONT) for i in branches}
        return self._claim(widths, are_numbers=True)

    def _claim(self, widths: dict[int, float], are_numbers: bool = False) -> dict[int, Box]:
        room, found = self.room, {}
        for i, width in widths.items():
            for left, y in self._places(i, width):
                box = (left, y - HALF_HEIGHT, left + width, y + HALF_HEIGHT)
                parts = [box, *[(left + width / 2, y, left + width / 2, y)] * are_numbers]
                if room.is_free(box) and all(room.is_nearest(p, self._line(i), i) for p in parts):
                    room.take(box)
                    found[i] = box
                    break
        return found

    def _places(self, i: int, width: float) -> Iterator[Point]:
        """Above or below the branch, the same clear of the pie, and after the node."""
        x, y, radius = self.layout.x[i], self.layout.y[i], max(self.radii[i], DOT)
        for left, rise in ((x - radius - 1 - width, 6), (x - 1.5 - width, radius + 4.5)):
            yield from ((left, y - rise), (left, y + rise))
        yield (x + radius + 2, y) if self.layout.branches[i].kind == "open" else (x + 1.5, y - 12)

    def _along(self, start: Point, towards: Point, end: Point, arrow: arrows.Arrow) -> Box:
        """As near to the middle of its arrow as there is room."""
        width = BOLD * text_width(arrow.label, SMALL_FONT)
        points = [arrows.along(start, towards, end, part) for part in arrows.LABELLED_AT]
        boxes = [
            (left, y + rise - HALF_HEIGHT, left + width, y + rise + HALF_HEIGHT)
            for aside in (4, 10, 16)
            for rise in (0, -6, 6)
            for x, y in points
            for left in (x - aside - width, x + aside)
        ]
        box = next(filter(self.room.is_free, boxes), boxes[0])
        self.room.take(box)
        return box
