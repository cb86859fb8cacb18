"""What the viewer's script takes over from the figure, so that the two look alike."""

from __future__ import annotations

from types import ModuleType
from typing import Any

from cladeweave._output.figure import (
    arrows,
    groups,
    layout,
    legend,
    numbers,
    overview,
    room,
    rows,
    style,
)
from cladeweave._output.figure import outline as outlining
from cladeweave._output.figure.outline import Outline, Outliner
from cladeweave._quartets.discordance import READINGS
from cladeweave._solve.lengths.result import BASES

LEGEND_WIDTH = 600


def all_keys(outliner: Outliner, outline: Outline) -> dict[str, dict[str, list[legend.Key]]]:
    """The parts of the key, each under the choice of the viewer that shows it."""
    pies = ("quartets", "trees") if outline.has_quartets else ("trees",)
    return {
        **{f"pies={way}": legend.pie_keys(way) for way in pies},
        "always": legend.line_keys(outline),
        "folded": legend.fold_keys(),
        "shape=lengths": legend.axis_keys(outliner.axis),
        **{
            f"colours={way}": legend.colour_keys(own.names)
            for way, own in outliner.colourings.items()
        },
    }


def drawing_rules(outliner: Outliner, outline: Outline) -> dict[str, Any]:
    keys, with_axis = all_keys(outliner, outline), outline._replace(axis=outliner.axis)
    legends = {when: legend.draw_legend(own, [], LEGEND_WIDTH) for when, own in keys.items() if own}
    return {
        **_constants(style, "ROW MARGIN FONT TAXON_FONT SMALL_FONT PIE DOT FAMILY WIDTHS"),
        **_constants(style, "INK FAINT WASH RANGE DOUBT PALETTE SHARES SHARE_NAMES"),
        **_constants(style, "DASHED DOTTED STANDING_LINES"),
        **_constants(arrows, "FLOW HEAD BOW MOST_BOW LABELLED_AT"),
        **_constants(layout, "LEFT GAP STEP LEAST_STEP NARROWEST WIDEST FEW_ROWS WEDGE_LEVELS"),
        **_constants(room, "HALF_HEIGHT HALF_ROW BOLD GAP_STEP WIDEST_GAP FEW_LOST"),
        **_constants(legend, "LOST_NUMBERS LOST_TAXA"),
        **_constants(groups, "SAMPLE WORDS LETTERS GENUS"),
        **_constants(outlining, "WHOLE_UP_TO OVERVIEW_ROWS NOT_MEASURED"),
        "SPREAD": overview.SPREAD,
        "AXIS_HEIGHT": rows.AXIS_HEIGHT,
        "UNWRITTEN": numbers.UNWRITTEN,
        "MEANINGS": {kind: numbers.MEANINGS[kind] for kind in numbers.kinds(outliner.evidence)},
        "BASES": BASES,
        "READINGS": READINGS,
        "LEGEND_WIDTH": LEGEND_WIDTH,
        "LEGENDS": legends,
        "REMARKS": legend.remarks(outline._replace(axis="any")),
        "OUTLINE": with_axis._replace(branches=[], groups=[])._asdict(),
    }


def _constants(module: ModuleType, names: str) -> dict[str, Any]:
    return {name: getattr(module, name) for name in names.split()}
