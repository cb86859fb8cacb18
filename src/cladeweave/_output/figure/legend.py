"""The key to the marks, for the figure and for the report."""

from __future__ import annotations

from cladeweave._base.wording import counted
from cladeweave._evidence.stability import FIRM
from cladeweave._output.figure import arrows, numbers, style
from cladeweave._output.figure.outline import Outline
from cladeweave._output.figure.style import element, text, text_width

MARK, FONT, LINE = 20, 10.5, 16
GROUP_NAMES = "Each is named by its largest taxa or genera, with its number of species."
LOST_NUMBERS = "There is no room for {}; clades.tsv has all."
LOST_TAXA = "There is no room to name {}."
_ALL_AGREE, _UNFORCED = "all agree", "not forced by the input"
_PLACED, _REST = "in no tree (*): placed with its relatives", "several lineages, together no clade"
_RANGE, _UNDATED = "range in the input", "interpolated: no tree dates it"
_UNFIXED = "no tree fixes this node's place"

Key = tuple[str, str]
"""A mark, drawn from (0, 0) to (`MARK`, 0), and its meaning."""
PLACED = (style.placed_line(0, 0, MARK), _PLACED)


def keys(outline: Outline, is_folded: bool) -> dict[str, list[Key]]:
    """Under a heading for each line. Only the marks that the figure has are explained."""
    result = {**pie_keys(outline.style.pies), **line_keys(outline)}
    result |= fold_keys() if is_folded else {}
    result |= axis_keys(outline.axis)
    absent = _absent(outline)
    result = {head: [key for key in own if key[1] not in absent] for head, own in result.items()}
    result |= colour_keys(outline.groups)
    return {heading: own for heading, own in result.items() if own}


def _absent(outline: Outline) -> set[str]:
    """The meanings of the marks that no branch has."""
    branches = outline.branches
    standings = {branch.standing for branch in branches}
    names = style.POSTERIOR_NAMES if outline.has_quartets else style.STANDING_NAMES
    is_unmeasured = any(branch.is_unmeasured for branch in branches)
    is_drawn = {
        **{name: standing in standings for standing, name in enumerate(names)},
        _ALL_AGREE: any(any(b.shares) and not any(b.shares[1:]) for b in branches),
        _UNFORCED: any(branch.is_unforced for branch in branches),
        _PLACED: any(branch.is_placed for branch in branches),
        _REST: any(branch.kind == "rest" for branch in branches),
        _RANGE: any(branch.age_range for branch in branches),
        _UNDATED: is_unmeasured,
        _UNFIXED: is_unmeasured,
    }
    return {meaning for meaning, drawn in is_drawn.items() if not drawn}


def pie_keys(pies: str) -> dict[str, list[Key]]:
    if pies == "none":
        return {}
    names = style.QUARTET_NAMES if pies == "quartets" else style.SHARE_NAMES
    slices = [(_swatch(colour), name) for colour, name in zip(style.SHARES, names, strict=False)]
    heading = "Quartets" if pies == "quartets" else "Input trees"
    return {heading: [*slices, (style.pie(14, 0, (1, 0)), _ALL_AGREE)]}


def line_keys(outline: Outline) -> dict[str, list[Key]]:
    names = style.POSTERIOR_NAMES if outline.has_quartets else style.STANDING_NAMES
    lines = [(style.line(0, 0, MARK, standing), name) for standing, name in enumerate(names)]
    if outline.marks_unforced:
        lines.append((style.line(0, 0, MARK, FIRM, style.DASHED), _UNFORCED))
    if outline.has_placed:
        lines.append(PLACED)
    return {"Branches": lines, **arrows.keys(outline.arrows)}


def fold_keys() -> dict[str, list[Key]]:
    return {
        "Folded": [
            (style.wedge(0, 0, MARK, 5, is_clade=True), "one clade"),
            (style.wedge(0, 0, MARK, 5, is_clade=False), _REST),
        ]
    }


def axis_keys(axis: str) -> dict[str, list[Key]]:
    if axis == "age":
        bar = (style.range_bar(0, 0, MARK), _RANGE)
        return {"Ages": [bar, (style.diamond(14, 0, 5), _UNDATED)]}
    return {"Lengths": [(style.diamond(14, 0, 5), _UNFIXED)]} if axis else {}


def colour_keys(groups: list[str], plain: str = style.INK) -> dict[str, list[Key]]:
    entries = [(_swatch(colour), name) for colour, name in zip(style.PALETTE, groups, strict=False)]
    if uncoloured := len(groups) - len(entries):
        entries.append((_swatch(plain), counted(uncoloured, "smaller group")))
    return {"Colours": entries} if entries else {}


def _swatch(colour: str) -> str:
    return style.path("M9 -5h10v10h-10z", fill=colour, stroke=style.FAINT, stroke_width=0.5)


def unforced(count: int, total: int) -> str:
    if count == total > 1:
        return f"The input forces none of the {total:,} clades."
    return f"The input does not force {count:,} of the {counted(total, 'clade')}."


def of_labels(kind: str, lost_numbers: int, lost_taxa: list[str]) -> list[str]:
    said = [f"Numbers: {numbers.MEANINGS[kind]}."] if kind != "none" else []
    if lost_numbers:
        said.append(LOST_NUMBERS.format(counted(lost_numbers, "number")))
    if lost_taxa:
        said.append(LOST_TAXA.format(", ".join(lost_taxa)))
    return said


def remarks(outline: Outline) -> list[str]:
    said = [] if outline.axis else ["Branch lengths have no meaning."]
    if outline.shares_votes:
        said.append("The trees of one source share one vote.")
    if outline.unmarked:
        said.append(unforced(*outline.unmarked))
    if outline.root_is_arbitrary:
        said.append("The root is arbitrary.")
    if outline.joins_components:
        said.append("The dotted root joins trees that share no species, and is no finding.")
    return said


def draw_legend(
    lines_of_keys: dict[str, list[Key]], sentences: list[str], width: float
) -> tuple[str, float]:
    """From (0, 0) down, in lines that fit the width; and its height."""
    parts, y, indent = [], 0, text_width("Input trees", FONT) + 14
    for heading, entries in lines_of_keys.items():
        x, y = indent, y + LINE
        parts.append(text(heading, 0, y, font_weight="bold"))
        for mark, meaning in entries:
            needed = MARK + 5 + text_width(meaning, FONT)
            if x + needed > width:
                x, y = indent, y + LINE
            parts.append(element("g", mark, transform=f"translate({style.short(x)} {y - 3.5})"))
            parts.append(text(meaning, x + MARK + 5, y))
            x += needed + 10
    lines = [""]
    for word in " ".join(sentences).split():
        if text_width(f"{lines[-1]} {word}", FONT) > width:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
    for words in filter(None, lines):
        y += LINE
        parts.append(text(words, 0, y, fill=style.FAINT))
    return element("g", "\n".join(parts), font_size=FONT), y + 4
