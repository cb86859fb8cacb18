"""supertree.svg. It has plain shapes and text, and no style sheet, so that any editor opens it."""

from __future__ import annotations

from cladeweave._output.figure import legend, style
from cladeweave._output.figure.fan import Fan
from cladeweave._output.figure.outline import Outline
from cladeweave._output.figure.rows import Rows
from cladeweave._output.figure.style import MARGIN, element, escaped

LEAST_WIDTH = 420


def draw(outline: Outline) -> str:
    drawing = Fan(outline) if outline.style.layout == "fan" else Rows(outline)
    width, bottom = max(drawing.right + MARGIN, LEAST_WIDTH), drawing.bottom
    key, key_height = legend.draw_legend(drawing.keys(), drawing.caption(), width - 2 * MARGIN)
    height = bottom + key_height + MARGIN
    parts = [
        element("title", escaped(outline.title)),
        element("rect", width=width, height=height, fill="#fff"),
        *(element("g", "\n".join(own), id=name) for name, own in drawing.layers.items() if own),
        element("g", key, id="legend", transform=f"translate({MARGIN} {style.short(bottom + 4)})"),
    ]
    figure = element(
        "svg", "\n".join(["", *parts, ""]), xmlns="http://www.w3.org/2000/svg", width=width,
        height=height, viewBox=f"0 0 {style.short(width)} {style.short(height)}",
        font_family=style.FAMILY, font_size=style.FONT, fill=style.INK,
    )  # fmt: skip
    return figure + "\n"
