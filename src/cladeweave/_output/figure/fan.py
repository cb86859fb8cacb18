"""The tree as a fan: every tip on one page, with rings of time and its groups round the rim."""

from __future__ import annotations

from collections import defaultdict
from itertools import groupby
from math import cos, degrees, pi, radians, sin

from cladeweave._base.wording import counted
from cladeweave._output.figure import arrows, legend, style
from cladeweave._output.figure.layout import axis_ticks, branch_of, levels
from cladeweave._output.figure.outline import Outline
from cladeweave._output.figure.style import (
    FAINT,
    FONT,
    INK,
    MARGIN,
    Point,
    element,
    path,
    short,
    text,
)

RADIUS, SMALL_RADIUS, HUB, BAND, LEAST_FONT = 400, 160, 8, 7, 5
OPENING = radians(10)
"""The fan leaves a gap at the top for the values of the rings. Angles go clockwise from there."""
SWEEP = 2 * pi - OPENING
RING, UNCOLOURED = "#f0f3f6", "#a3acb5"


class Fan:
    """It is drawn around (0, 0), and moved onto the page once the size of the names is known."""

    def __init__(self, outline: Outline) -> None:
        self.outline, branches = outline, outline.branches
        self.step = SWEEP / branches[0].size
        self.rim = max(SMALL_RADIUS, min(RADIUS, 1.3 * FONT / self.step))
        self.font = min(FONT, 0.9 * self.rim * self.step)
        self.rows = [i for i, branch in enumerate(branches) if branch.kind != "open"]
        self.has_names = self.font >= LEAST_FONT
        self.corners = [(-self.rim, -self.rim - FONT), (self.rim, self.rim)]
        self.layers: dict[str, list[str]] = {
            name: [] for name in ("axis", "branches", "flow", "names", "groups")
        }
        self._place()
        if outline.axis:
            self._rings()
        self._branches()
        for arrow in outline.arrows:
            self._arrow(arrow)
        self.named: set[int] = set()
        self.needs_key = False
        self._groups(self._names() if self.has_names else self.rim + 4)
        (left, right), (top, bottom) = ((min(v), max(v)) for v in zip(*self.corners, strict=True))
        self.right, self.bottom = MARGIN + right - left, 2 * MARGIN + bottom - top
        move = f"translate({short(MARGIN - left)} {short(MARGIN - top)})"
        for parts in self.layers.values():
            parts[:] = [element("g", "\n".join(parts), transform=move)] if parts else []

    def keys(self) -> dict[str, list[legend.Key]]:
        outline = self.outline
        keys = {"Branches": [legend.PLACED]} if outline.has_placed else {}
        keys |= arrows.keys(outline.arrows)
        return keys | legend.colour_keys(outline.groups if self.needs_key else [], UNCOLOURED)

    def caption(self) -> list[str]:
        outline, said = self.outline, [f"{self.outline.title}."]
        if outline.axis:
            said.append(f"The rings give the {outline.axis}, in {outline.units}.")
        if len(self.rows) < outline.branches[0].size:
            said.append("Tips that are too close to tell apart are drawn as filled sectors.")
        said.append(f"Support {'is' if self.has_names else 'and names of species are'} not shown.")
        if unnamed := len(outline.groups) - len(self.named):
            said.append(f"The rim has no room to name {counted(unnamed, 'group')}.")
        return said + legend.remarks(outline)

    def _place(self) -> None:
        branches, before = self.outline.branches, 0
        self.angle = [0.0] * len(branches)
        for i in self.rows:
            self.angle[i] = OPENING / 2 + self.step * (before + branches[i].size / 2)
            before += branches[i].size
        first, last = self.angle[:], self.angle[:]
        for i, branch in reversed(list(enumerate(branches))):
            self.angle[i] = (first[i] + last[i]) / 2
            if i:
                first[branch.parent] = self.angle[i]
                last[branch.parent] = last[branch.parent] or self.angle[i]
        if self.outline.axis:
            self.radius = [self._at(branch.depth) for branch in branches]
            self.end = [self._at(branch.reach) for branch in branches]
        else:
            # Most nodes are near the tips, so the last steps are the longest.
            heights = levels(branches)
            parts = [(level / max(heights[0], 1)) ** 0.7 for level in heights]
            self.radius = [self.rim - (self.rim - HUB) * part for part in parts]
            self.end = [self.rim] * len(branches)

    def _at(self, depth: float) -> float:
        return HUB + (self.rim - HUB) * depth / self.outline.branches[0].reach

    def _rings(self) -> None:
        parts = self.layers["axis"]
        ticks = axis_ticks(self.outline, 0, self.outline.branches[0].reach)
        radii = [self._at(depth) for _, depth in ticks]
        edges = sorted({HUB, self.rim, *(round(radius, 6) for radius in radii)}, reverse=True)
        for outer, inner in zip(edges[::2], edges[1::2], strict=False):
            middle, width = (outer + inner) / 2, outer - inner
            parts.append(element("circle", r=middle, fill="none", stroke=RING, stroke_width=width))
        for (words, _), radius in zip(ticks, radii, strict=True):
            # Near the hub the opening is too narrow, and the first tips' side is the fuller one.
            right = min(style.text_width(words, 10) / 2, radius * sin(OPENING / 2) - 3)
            parts.append(text(words, right, 3.5 - radius, text_anchor="end", font_size=10))

    def _branches(self) -> None:
        """One path for each kind of line, so that an editor can restyle a group at once."""
        branches, lines, sectors = self.outline.branches, defaultdict(list), defaultdict(list)
        for_each_row = self.rim * SWEEP / len(self.rows)
        for i, branch in enumerate(branches):
            angle, above, colour = self.angle[i], branch.parent, style.colour(branch.group) or INK
            if i:
                is_join = above == 0 and self.outline.joins_components
                # A line is as thick as the room of its tips allows.
                width = min(1.2, 0.3 * max(1, round(2 * for_each_row * branch.size**0.25)))
                arc = _arc(self.radius[above], self.angle[above], angle)
                start = _xy(self.radius[above], self.angle[above])
                lines[colour, width, is_join].append(f"M{start}{arc}")
                lines[colour, width, branch.is_placed].append(
                    f"M{_xy(self.radius[above], angle)}L{_xy(self.radius[i], angle)}"
                )
            if branch.kind in ("folded", "rest"):
                half, inner, outer = self.step * branch.size / 2, self.radius[i], self.end[i]
                sectors[colour].append(
                    f"M{_xy(inner, angle)}L{_xy(outer, angle - half)}"
                    f"{_arc(outer, angle - half, angle + half)}z"
                )
        for colour, own in sectors.items():
            self.layers["branches"].append(
                element("path", d="".join(own), fill=colour, stroke=colour, stroke_width=0.3)
            )
        for (colour, width, is_dotted), own in lines.items():
            self.layers["branches"].append(element(
                "path", d="".join(own), fill="none", stroke=colour, stroke_width=width,
                stroke_linecap=None if is_dotted else "square",
                stroke_dasharray=style.DOTTED if is_dotted else None,
            ))  # fmt: skip

    def _arrow(self, arrow: arrows.Arrow) -> None:
        branches, ends = self.outline.branches, []
        for node in (arrow.donor, arrow.recipient):
            i, is_own = branch_of(branches, node)
            start = self.radius[branches[i].parent if is_own and i else i]
            ends.append(_point((start + self.radius[i]) / 2, self.angle[i]))
        if ends[0] != ends[1]:
            x, y = (0.4 * (a + b) for a, b in zip(*ends, strict=True))
            self.layers["flow"].append(arrows.curve(ends[0], (x, y), ends[1], arrow))
            x, y = arrows.along(ends[0], (x, y), ends[1], 0.5)
            self.layers["flow"].append(text(
                arrow.label, x + 3, y - 3, font_size=style.SMALL_FONT, font_weight="bold",
                fill=arrows.FLOW,
            ))  # fmt: skip

    def _names(self) -> float:
        """Gives the radius at which the longest ends."""
        farthest = self.rim
        for i in self.rows:
            branch, angle = self.outline.branches[i], self.angle[i]
            if self.end[i] < self.rim - 4:
                self.layers["axis"].append(path(
                    "M{} {}L{} {}", *_point(self.end[i] + 2, angle), *_point(self.rim, angle),
                    stroke=UNCOLOURED, stroke_width=0.3,
                ))  # fmt: skip
            name = branch.label()[0]
            self._outwards(
                "names", [name], self.rim + 4, angle, self.font, font_style="italic",
                fill=style.colour(branch.group),
            )  # fmt: skip
            farthest = max(farthest, self.rim + 4 + style.text_width(name, self.font))
        return farthest

    def _groups(self, radius: float) -> None:
        """A band for each run of a group's tips. The longest have the first claim to a name."""
        outline, branches, runs = self.outline, self.outline.branches, []
        for group, members in groupby(self.rows, lambda i: branches[i].group):
            first, *_, last = [*members] * 2
            low = self.angle[first] - self.step * branches[first].size / 2
            if group >= 0:
                runs.append((low, self.angle[last] + self.step * branches[last].size / 2, group))
        taken: list[tuple[float, float]] = []
        middle, outer = radius + BAND / 2, radius + BAND + 4
        self.corners += [(-outer, -outer), (outer, outer)] if runs else []
        for low, high, group in sorted(runs, key=lambda run: run[0] - run[1]):
            name, colour = outline.groups[group], style.colour(group)
            inset = min(0.75 / radius, (high - low) / 8)
            self.layers["groups"].append(element(
                "path", d=f"M{_xy(middle, low + inset)}{_arc(middle, low + inset, high - inset)}",
                fill="none", stroke=colour or UNCOLOURED, stroke_width=BAND,
            ))  # fmt: skip
            length, angle = style.text_width(name, FONT), (low + high) / 2
            is_along = length <= outer * min(high - low, 0.7)
            lines = name.replace(", ", ",\n").split("\n")
            lines = lines if len(lines) * FONT <= outer * (high - low) + 2 * FONT else [name]
            half = (length if is_along else len(lines) * FONT) / outer / 2
            is_sliver = group in self.named and high - low < 2 * half
            if is_sliver or any(angle - half < b and a < angle + half for a, b in taken):
                self.needs_key |= bool(colour)
                continue
            taken.append((angle - half, angle + half))
            self.named.add(group)
            looks = {
                "fill": colour or FAINT,
                "font_style": "italic" if outline.are_genera else None,
            }
            if is_along:
                self._along(name, outer, angle, **looks)
            else:
                self._outwards("groups", lines, outer, angle, FONT - 1, **looks)

    def _outwards(
        self, layer: str, lines: list[str], radius: float, angle: float, font: float,
        **looks: str | None,
    ) -> None:  # fmt: skip
        is_left = angle > pi
        for i, words in enumerate(lines):
            self.layers[layer].append(text(
                words, -radius if is_left else radius, font * (0.35 + i - (len(lines) - 1) / 2),
                font_size=font, text_anchor="end" if is_left else None,
                transform=f"rotate({short(degrees(angle) + (90 if is_left else -90))})", **looks,
            ))  # fmt: skip
            self.corners.append(_point(radius + style.text_width(words, font), angle))

    def _along(self, words: str, radius: float, angle: float, **looks: str | None) -> None:
        is_below = cos(angle) < 0
        self.layers["groups"].append(text(
            words, 0, radius + 0.8 * FONT if is_below else -radius - 0.2 * FONT,
            text_anchor="middle", transform=f"rotate({short(degrees(angle) + 180 * is_below)})",
            **looks,
        ))  # fmt: skip
        (x, y), half = _point(radius + FONT, angle), style.text_width(words, FONT) / 2
        self.corners += [(x + side * cos(angle), y + side * sin(angle)) for side in (-half, half)]


def _point(radius: float, angle: float) -> Point:
    return radius * sin(angle), -radius * cos(angle)


def _xy(radius: float, angle: float) -> str:
    return "{:.2f} {:.2f}".format(*_point(radius, angle))


def _arc(radius: float, start: float, end: float) -> str:
    flags = f"{abs(end - start) > pi:d} {end > start:d}"
    return f"A{radius:.2f} {radius:.2f} 0 {flags} {_xy(radius, end)}"
