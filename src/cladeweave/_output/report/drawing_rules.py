"""What the viewer's script takes over from the figure, so that the two look alike."""

from __future__ import annotations

from types import ModuleType
from typing import Any

from cladeweave._output.figure import groups, layout, legend, overview, style
from cladeweave._output.figure import outline as outlining
from cladeweave._output.figure.outline import Outline
from cladeweave._solve.lengths.result import BASES

LEGEND_WIDTH = 600


def drawing_rules(outline: Outline) -> dict[str, Any]:
    def key(with_groups: bool) -> tuple[str, float]:
        keys = legend.keys(outline, with_groups)
        return legend.draw_legend(keys, legend.remarks(outline), LEGEND_WIDTH)

    return {
        **_constants(style, "ROW MARGIN FONT SMALL_FONT PIE DOT FAMILY INK FAINT WASH RANGE"),
        **_constants(style, "DASHED DOTTED SHARES SHARE_NAMES STANDING_LINES"),
        **_constants(layout, "LEFT STEP WEDGE_LEVELS"),
        **_constants(groups, "SAMPLE WORDS LETTERS GENUS"),
        **_constants(outlining, "WHOLE_UP_TO OVERVIEW_ROWS NOT_MEASURED"),
        "SPREAD": overview.SPREAD,
        "BASES": BASES,
        "LEGEND_WIDTH": LEGEND_WIDTH,
        "LEGENDS": [key(with_groups=False), key(with_groups=True)],
        "OUTLINE": outline._replace(branches=[])._asdict(),
    }


def _constants(module: ModuleType, names: str) -> dict[str, Any]:
    return {name: getattr(module, name) for name in names.split()}
