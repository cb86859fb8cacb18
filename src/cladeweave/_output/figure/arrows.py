"""Arrows of gene flow, from the donor's branch to the recipient's."""

from __future__ import annotations

from collections.abc import Sequence
from math import hypot
from typing import NamedTuple

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.figure.style import Point, element, path

FLOW = "#a0258c"
HEAD, BOW, MOST_BOW = 7, 0.18, 36
LABELLED_AT = (0.5, 0.35, 0.65, 0.2, 0.8, 1, 0)
"""The places along an arrow that are tried for its label."""


class Arrow(NamedTuple):
    donor: int
    """A node of the tree, as is the recipient."""
    recipient: int
    label: str
    is_either: bool
    is_unsampled: bool


def arrows_of(evidence: Evidence) -> list[Arrow]:
    return [
        Arrow(
            event.flow.donor.node, event.flow.recipient.node, f"{event.flow.share:.0%}",
            event.direction == "either", event.flow.is_unsampled,
        )
        for event in (evidence.gene_flow.events if evidence.gene_flow else ())
    ]  # fmt: skip


def keys(arrows: Sequence[Arrow]) -> dict[str, list[tuple[str, str]]]:
    meanings = {
        (False, False): "to the recipient, with its share",
        (True, False): "direction not known",
        (False, True): "from an unsampled lineage",
        (True, True): "perhaps from an unsampled lineage",
    }
    drawn = {(arrow.is_either, arrow.is_unsampled) for arrow in arrows}
    entries = [
        (curve((0, 0), (10, 0), (20, 0), Arrow(0, 0, "", *kind)), meaning)
        for kind, meaning in meanings.items()
        if kind in drawn
    ]
    return {"Gene flow": entries} if entries else {}


def bend(start: Point, end: Point) -> Point:
    """The point that pulls the curve a little towards the root, away from the names."""
    bow = min(BOW * abs(end[1] - start[1]) + HEAD, MOST_BOW)
    return (start[0] + end[0]) / 2 - bow, (start[1] + end[1]) / 2


def curve(start: Point, towards: Point, end: Point, arrow: Arrow) -> str:
    line = path(
        "M{} {}Q{} {} {} {}", *start, *towards, *end, fill="none", stroke=FLOW, stroke_width=1.4,
        stroke_dasharray="4 2" if arrow.is_unsampled else None,
    )  # fmt: skip
    tail = element("circle", cx=start[0], cy=start[1], r=2, fill=FLOW)
    return line + (_head(towards, start) if arrow.is_either else tail) + _head(towards, end)


def along(start: Point, towards: Point, end: Point, part: float) -> Point:
    a, b, c = (1 - part) * (1 - part), 2 * part * (1 - part), part * part
    return a * start[0] + b * towards[0] + c * end[0], a * start[1] + b * towards[1] + c * end[1]


def _head(behind: Point, tip: Point) -> str:
    scale = HEAD / hypot(tip[0] - behind[0], tip[1] - behind[1])
    x, y = scale * (behind[0] - tip[0]), scale * (behind[1] - tip[1])
    return path("M{} {}l{} {}l{} {}z", *tip, x - 0.4 * y, y + 0.4 * x, 0.8 * y, -0.8 * x, fill=FLOW)
