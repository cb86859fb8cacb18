"""supertree.svg. It has plain shapes and text, and no style sheet, so that any editor opens it."""

from __future__ import annotations

from math import sqrt

from cladeweave._evidence.stability import CONTESTED
from cladeweave._output.figure import arrows, legend, style
from cladeweave._output.figure.layout import LEFT, Layout, ticks
from cladeweave._output.figure.outline import Branch, Outline
from cladeweave._output.figure.room import Room, pie_radii
from cladeweave._output.figure.style import (
    FAINT,
    FONT,
    INK,
    MARGIN,
    PIE,
    SMALL_FONT,
    element,
    escaped,
    path,
    text,
    text_width,
)

LEAST_WIDTH, AXIS_HEIGHT, GAP = 420, 36, 6


def draw(outline: Outline) -> str:
    drawing = _Drawing(outline)
    width, bottom = max(drawing.right + MARGIN, LEAST_WIDTH), drawing.layout.bottom
    bottom += AXIS_HEIGHT if outline.axis else 0
    keys = legend.keys(outline, is_folded=drawing.largest > 1)
    key, key_height = legend.draw_legend(keys, drawing.caption(), width - 2 * MARGIN)
    height = bottom + key_height + MARGIN
    parts = [
        element("title", escaped(outline.title)),
        element("rect", width=width, height=height, fill="#fff"),
        *(element("g", "\n".join(own), id=name) for name, own in drawing.layers.items() if own),
        element("g", key, id="legend", transform=f"translate({MARGIN} {bottom + 4})"),
    ]
    figure = element(
        "svg", "\n".join(["", *parts, ""]), xmlns="http://www.w3.org/2000/svg", width=width,
        height=height, viewBox=f"0 0 {style.short(width)} {style.short(height)}",
        font_family=style.FAMILY, font_size=FONT, fill=INK,
    )  # fmt: skip
    return figure + "\n"


class _Drawing:
    def __init__(self, outline: Outline) -> None:
        self.outline, self.layout, branches = outline, Layout(outline), outline.branches
        names = ("axis", "ranges", "branches", "evidence", "flow", "names", "taxa", "support")
        self.layers: dict[str, list[str]] = {name: [] for name in names}
        self.right, self.left_out, self.room = 0.0, 0, Room()
        self.largest = max(branch.size for branch in branches if branch.kind != "open")
        if outline.axis:
            self._axis()
        # What gives cause for doubt has the first claim to room.
        order = sorted(
            enumerate(branches), key=lambda own: (own[1].standing != CONTESTED, -own[1].size)
        )
        with_pies = [i for i, branch in order if any(branch.shares)]
        radii = pie_radii([(self.layout.x[i], self.layout.y[i]) for i in with_pies])
        self.radius = [0.0] * len(branches)
        for i, radius in zip(with_pies, radii, strict=True):
            self.radius[i] = radius if any(branches[i].shares[1:]) else min(radius, style.DOT)
        for i, branch in enumerate(branches):
            self._lines(i, branch)
            self._marks(i, branch)
            if branch.kind != "open":
                self._row(i, branch)
        for arrow in outline.arrows:
            self._arrow(arrow)
        for i, branch in order:
            if branch.support and self._is_needed(branch):
                self._support(i, branch)
        for i, branch in sorted(order, key=lambda own: -own[1].size):
            if branch.kind == "open" and branch.name:
                self._taxon(i, branch)
        for i, branch in order:
            if branch.support and not self._is_needed(branch):
                self._support(i, branch)

    def _is_needed(self, branch: Branch) -> bool:
        return branch.standing == CONTESTED or self.outline.style.numbers in legend.TELLING_GAPS

    def caption(self) -> list[str]:
        outline, said = self.outline, []
        rows = [branch for branch in outline.branches if branch.kind != "open"]
        if self.largest > 1:
            said.append(
                f"{outline.title}, folded to {len(rows)} groups. Each is named by its largest taxa "
                "or genera, with its number of species."
            )
        if self.layers["support"] or outline.style.numbers in legend.TELLING_GAPS:
            meaning = legend.NUMBERS[outline.style.numbers]
            said.append(f"Numbers: {meaning}.")
        if self.left_out:
            said.append("Those of firm clades are left out where there is no room.")
        return said + legend.remarks(outline)

    def _axis(self) -> None:
        layout, outline, parts = self.layout, self.outline, self.layers["axis"]
        y, age = layout.bottom + 4, outline.root_age
        is_dated = outline.axis == "age"
        for value in (
            ticks(age - layout.farthest, age - layout.nearest)
            if is_dated
            else ticks(0, layout.farthest)
        ):
            x = layout.at(age - value if is_dated else value)
            parts.append(path("M{} {}V{}", x, MARGIN, y, stroke=style.WASH, stroke_width=0.7))
            parts.append(path("M{} {}v4", x, y, stroke=FAINT))
            parts.append(text(f"{value:,.10g}", x, y + 15, text_anchor="middle", font_size=10))
        parts.append(path("M{} {}h{}", LEFT, y, layout.width, stroke=FAINT))
        title = f"{outline.axis.capitalize()}, in {outline.units}"
        parts.append(
            text(title, LEFT + layout.width / 2, y + 29, text_anchor="middle", font_size=10)
        )

    def _lines(self, i: int, branch: Branch) -> None:
        layout, parts, outline = self.layout, self.layers["branches"], self.outline
        x, y = layout.x[i], layout.y[i]
        if branch.kind == "open":
            top, bottom = layout.first_y[i], layout.last_y[i]
            is_no_finding = i == 0 and outline.joins_components
            parts.append(path(
                "M{} {}V{}", x, top, bottom, stroke=INK,
                stroke_dasharray=style.DOTTED if is_no_finding else None,
            ))  # fmt: skip
            self.room.taken.append((x - 0.5, top, x + 0.5, bottom))
        if i:
            start, dashes = layout.x[branch.parent], style.DASHED if branch.is_unforced else None
            self.room.taken.append((start, y - 0.5, x, y + 0.5))
            if branch.kind == "rest":
                parts.append(
                    path("M{} {}H{}", start, y, x, stroke=FAINT, stroke_dasharray=style.DOTTED)
                )
            elif branch.is_placed:
                parts.append(style.placed_line(start, y, x))
            else:
                parts.append(style.line(start, y, x, branch.standing, dashes))
        elif not (outline.root_is_arbitrary or outline.joins_components):
            parts.append(style.line(x - 10, y, x, branch.standing))

    def _marks(self, i: int, branch: Branch) -> None:
        layout, x, y = self.layout, self.layout.x[i], self.layout.y[i]
        if branch.age_range:
            young, old = (layout.at(self.outline.root_age - age) for age in branch.age_range)
            self.layers["ranges"].append(style.range_bar(old, y, young))
        radius = self.radius[i]
        if branch.is_unmeasured:
            self.layers["evidence"].append(style.diamond(x, y, 1.45 * max(radius, style.DOT) + 1))
        if radius:
            self.layers["evidence"].append(style.pie(x, y, branch.shares, radius))
            self.room.taken.append((x - radius, y - radius, x + radius, y + radius))

    def _row(self, i: int, branch: Branch) -> None:
        x, y, end = self.layout.x[i], self.layout.y[i], self.layout.end[i]
        name = branch.name + "*" * branch.is_placed
        words, count = escaped(name), ""
        colour = style.PALETTE[branch.group] if branch.group >= 0 else None
        if branch.kind != "species":
            end = max(end, x + 2 * PIE)
            half_height = 3.5 + 4.5 * sqrt(branch.size / self.largest)
            self.layers["branches"].append(
                style.wedge(x, y, end, half_height, branch.kind != "rest")
            )
            count = f" ({branch.size:,})"
            words += element("tspan", count, font_style="normal", font_weight="normal", fill=FAINT)
        self.layers["names"].append(element(
            "text", words, x=end + GAP, y=y + 4, font_style="italic" if branch.is_italic else None,
            fill=FAINT if branch.kind == "rest" else colour,
            **{"xml:space": "preserve" if count else None},  # or librsvg drops the count's blank
        ))  # fmt: skip
        right = end + GAP + text_width(name + count, FONT)
        self.room.taken.append((x, y - 5, right, y + 5))
        self.right = max(self.right, right)

    def _arrow(self, arrow: arrows.Arrow) -> None:
        start, end = self.layout.place_of(arrow.donor), self.layout.place_of(arrow.recipient)
        if start != end:
            place = self.room.nearest_free(*end, text_width(arrow.label, SMALL_FONT))
            self.layers["flow"].append(arrows.curve(start, arrows.bend(start, end), end, arrow))
            self.layers["flow"].append(arrows.label(arrow.label, *place))

    def _taxon(self, i: int, branch: Branch) -> None:
        """Beside its branch if there is room, and else over the lines after its node."""
        name, x, y = branch.name, self.layout.x[i], self.layout.y[i]
        width = 1.08 * text_width(name, SMALL_FONT + 1)
        place = self._beside(i, width)
        if place is None:
            left = x + self.radius[i] + 2
            if not self.room.claim((left, y - 4, left + width, y + 4)):
                return
            self.right, place = max(self.right, left + width), (left, y + 3.5)
        self.layers["taxa"].append(text(
            name, *place, font_size=SMALL_FONT + 1, font_weight="bold",
            text_anchor="end" if place[0] < x else None,
        ))  # fmt: skip

    def _support(self, i: int, branch: Branch) -> None:
        """A number that has no room at its branch is tied to its node by a thin line."""
        width, parts = text_width(branch.support, SMALL_FONT), self.layers["support"]
        place = self._beside(i, width)
        if place is None and not self._is_needed(branch):
            self.left_out += 1
            return
        if place is None:
            x, y = self.layout.x[i], self.layout.y[i]
            right, middle = self.room.nearest_free(x, y, width)
            near = right + 0.5 if right < x else right - width - 0.5
            # A short one would read as a minus.
            if abs(near - x) > 2 * PIE or abs(middle - y) > PIE:
                tie = path("M{} {}L{} {}", x, y, near, middle, stroke=FAINT, stroke_width=0.5)
                self.layers["ranges"].append(tie)
            self.right, place = max(self.right, right), (right, middle + 3.2)
        colour = style.DOUBT if branch.standing == CONTESTED else FAINT
        parts.append(
            text(branch.support, *place, text_anchor="end", font_size=SMALL_FONT, fill=colour)
        )

    def _beside(self, i: int, width: float) -> tuple[float, float] | None:
        """Where a label ends and its baseline lies, above the branch or else below it."""
        right, y = self.layout.x[i] - max(self.radius[i], style.DOT) - 1, self.layout.y[i]
        for middle in (y - 6, y + 6):
            if self.room.claim_label(right, middle, width):
                return right, middle + 3.2
        return None
