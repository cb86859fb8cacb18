"""Finds room for pies and labels, so that none lies on another. `room.js` does the same."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import dist

from cladeweave._output.figure.style import DOT, PIE

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""
Point = tuple[float, float]

STEP_ASIDE, HALF_HEIGHT = 5, 3.5


class Room:
    def __init__(self) -> None:
        self.taken: list[Box] = []

    def claim(self, box: Box) -> bool:
        """Takes the space, if it is free."""
        is_free = min(box[:2]) >= 0 and not any(
            box[0] < right and left < box[2] and box[1] < bottom and top < box[3]
            for left, top, right, bottom in self.taken
        )
        if is_free:
            self.taken.append(box)
        return is_free

    def claim_label(self, right: float, y: float, width: float) -> bool:
        return self.claim((right - width, y - HALF_HEIGHT, right, y + HALF_HEIGHT))

    def nearest_free(self, x: float, y: float, width: float) -> Point:
        """The right end and the middle of a label. Far to the right there is always room."""
        return next(place for place in _around(x, y, width) if self.claim_label(*place, width))


def _around(x: float, y: float, width: float) -> Iterator[Point]:
    for step in count(2):
        for rise in (-6, 6, 0, -15, 15):
            yield x - STEP_ASIDE * step, y + rise
            yield x + STEP_ASIDE * step + width, y + rise


def pie_radii(centres: list[Point]) -> list[float]:
    """Each shrinks to clear its nearest neighbour. Of two dots that collide, the later gets 0."""
    radii: list[float] = []
    for i, centre in enumerate(centres):
        gaps = [dist(centre, other) for other in centres]
        is_hidden = any(radii[j] and gaps[j] < 2 * DOT for j in range(i))
        nearest = min(gaps[:i] + gaps[i + 1 :], default=2 * PIE)
        radii.append(0 if is_hidden else min(PIE, max(DOT, nearest / 2)))
    return radii
