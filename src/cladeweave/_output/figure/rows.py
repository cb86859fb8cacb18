"""The tree with a row for each species or group. `tree_drawing.js` draws the same."""

from __future__ import annotations

from cladeweave._evidence.stability import CONTESTED
from cladeweave._output.figure import arrows, legend, style
from cladeweave._output.figure.layout import GAP, LEFT, axis_ticks
from cladeweave._output.figure.outline import Branch, Outline
from cladeweave._output.figure.room import Box, arrange
from cladeweave._output.figure.style import (
    FAINT,
    INK,
    MARGIN,
    SMALL_FONT,
    element,
    escaped,
    path,
    text,
)

AXIS_HEIGHT = 36


class Rows:
    def __init__(self, outline: Outline) -> None:
        self.outline, self.labels, branches = outline, arrange(outline), outline.branches
        self.layout = layout = self.labels.layout
        names = ("axis", "ranges", "branches", "evidence", "flow", "names", "taxa", "support")
        self.layers: dict[str, list[str]] = {name: [] for name in names}
        self.right = max(map(layout.right, layout.rows))
        self.bottom = layout.bottom + (AXIS_HEIGHT if outline.axis else 0)
        if outline.axis:
            self._axis()
        for i, branch in enumerate(branches):
            self._lines(i, branch)
            self._marks(i, branch)
            if branch.kind != "open":
                self._row(i, branch)
        for start, towards, end, arrow, box in self.labels.arrows:
            self.layers["flow"].append(arrows.curve(start, towards, end, arrow))
            self._label("flow", arrow.label, box, font_weight="bold", fill=arrows.FLOW)
        for i, box in self.labels.taxa.items():
            side = "end" if box[0] < layout.x[i] else "start"
            self._label("taxa", branches[i].name, box, side, style.TAXON_FONT, font_weight="bold")
        for i, box in self.labels.numbers.items():
            colour = style.DOUBT if branches[i].standing == CONTESTED else FAINT
            side = "end" if box[0] < layout.x[i] else "start"
            self._label("support", branches[i].support, box, side, fill=colour)

    def keys(self) -> dict[str, list[legend.Key]]:
        return legend.keys(self.outline, is_folded=self.layout.largest > 1)

    def caption(self) -> list[str]:
        outline, labels, said = self.outline, self.labels, []
        if self.layout.largest > 1:
            said.append(f"{outline.title}, folded to {len(self.layout.rows)} groups.")
            said.append(legend.GROUP_NAMES)
        lost = [outline.branches[i].name for i in labels.lost_taxa]
        said += legend.of_labels(outline.style.numbers, len(labels.lost_numbers), lost)
        return said + legend.remarks(outline)

    def _axis(self) -> None:
        layout, parts, y = self.layout, self.layers["axis"], self.layout.bottom + 4
        for words, depth in axis_ticks(self.outline, layout.nearest, layout.farthest):
            x = layout.at(depth)
            parts.append(path("M{} {}V{}", x, MARGIN, y, stroke=style.WASH, stroke_width=0.7))
            parts.append(path("M{} {}v4", x, y, stroke=FAINT))
            parts.append(text(words, x, y + 15, text_anchor="middle", font_size=10))
        parts.append(path("M{} {}h{}", LEFT, y, layout.width, stroke=FAINT))
        title = f"{self.outline.axis.capitalize()}, in {self.outline.units}"
        parts.append(
            text(title, LEFT + layout.width / 2, y + 29, text_anchor="middle", font_size=10)
        )

    def _lines(self, i: int, branch: Branch) -> None:
        layout, parts, outline = self.layout, self.layers["branches"], self.outline
        start, x, y = layout.start[i], layout.x[i], layout.y[i]
        if branch.kind == "open":
            is_no_finding = i == 0 and outline.joins_components
            parts.append(path(
                "M{} {}V{}", x, layout.first_y[i], layout.last_y[i], stroke=INK,
                stroke_dasharray=style.DOTTED if is_no_finding else None,
            ))  # fmt: skip
        if branch.kind == "rest" or branch.is_placed:
            parts.append(style.placed_line(start, y, x))
        elif i or not (outline.root_is_arbitrary or outline.joins_components):
            dashes = style.DASHED if branch.is_unforced else None
            parts.append(style.line(start, y, x, branch.standing, dashes))

    def _marks(self, i: int, branch: Branch) -> None:
        layout, x, y = self.layout, self.layout.x[i], self.layout.y[i]
        if branch.age_range:
            young, old = (layout.at(self.outline.root_age - age) for age in branch.age_range)
            self.layers["ranges"].append(style.range_bar(old, y, young))
        radius = self.labels.radii[i]
        if branch.is_unmeasured:
            self.layers["evidence"].append(style.diamond(x, y, 1.45 * max(radius, style.DOT) + 1))
        if radius:
            self.layers["evidence"].append(style.pie(x, y, branch.shares, radius))

    def _row(self, i: int, branch: Branch) -> None:
        x, y, end = self.layout.x[i], self.layout.y[i], self.layout.end[i]
        name, count = branch.label()
        words = escaped(name)
        if count:
            half = self.layout.half_height(i)
            stripes = [(group, species / branch.size) for group, species in branch.groups]
            self.layers["branches"].append(
                style.wedge(x, y, end, half, branch.kind != "rest", stripes)
            )
            words += element("tspan", count, font_style="normal", fill=FAINT)
        self.layers["names"].append(element(
            "text", words, x=end + GAP, y=y + 4, font_style="italic" if branch.is_italic else None,
            fill=style.colour(branch.group) or (FAINT if branch.kind == "rest" else None),
            **{"xml:space": "preserve" if count else None},  # or librsvg drops the count's blank
        ))  # fmt: skip

    def _label(
        self, layer: str, words: str, box: Box, side: str = "middle", font: int = SMALL_FONT,
        **looks: str,
    ) -> None:  # fmt: skip
        """The reader's font may be narrower than its box, so it keeps to the side of its node."""
        x = {"start": box[0], "middle": (box[0] + box[2]) / 2, "end": box[2]}[side]
        self.layers[layer].append(
            text(words, x, box[3] - 0.3, text_anchor=side, font_size=font, **looks)
        )
        self.right = max(self.right, box[2])
