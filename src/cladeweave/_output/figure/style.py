"""The sizes, colours and marks of the tree. The report's script is given the same values."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from math import cos, pi, sin

Point = tuple[float, float]

ROW, MARGIN, PIE, DOT = 18, 14, 6, 2.5
FONT, TAXON_FONT, SMALL_FONT = 12, 10, 9
FAMILY = "Helvetica, Arial, sans-serif"
INK, FAINT, WASH, RANGE = "#1d2730", "#5b6670", "#e4e9ee", "#b9d9ee"
DOUBT = "#b04d00"
DASHED, DOTTED = "5 2.5", "1.5 2.5"
# After Okabe and Ito. They also grow lighter in this order, for readers who see no colour.
SHARES = ("#005f9e", "#d55e00", "#f5c35b", "#dde1e5")
SHARE_NAMES = ("for (decisive)", "for its rival", "otherwise against", "undecided")
QUARTET_NAMES = ("q1, this branch", "q2", "q3")
# Dark enough for text.
PALETTE = ("#1565c8", "#b85400", "#2b7d1c", "#b03a94", "#7d7000", "#54278f", "#007c80", "#b2103b")
STANDING_LINES = ((INK, 1.3), (SHARES[1], 2), ("#a3acb5", 1.3))
STANDING_NAMES = ("firm", "contested", "no decisive tree")
POSTERIOR_NAMES = ("local posterior of 0.95 or more", "below 0.95", "no quartet")
WIDTHS = (
    ("[MWmw@%…]|[^\\x00-\u10ff\u1e00-\u2e7f]", 100),
    ("[0-9]", 64),
    ("[ ,./:;()'fijlrtI]", 34),
    ("[A-ZÀ-Þ\u0391-\u03a9\u0400-\u042f]", 76),
    ("[\\s\\S]", 60),
)
"""In percent of the font's size; the first pattern that fits a character gives its width."""

_NOT_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


def escaped(text: str) -> str:
    """XML has no way to write most control characters."""
    return _NOT_XML.sub("\ufffd", text).translate(_ESCAPES)


def element(tag: str, inner: str = "", /, **attributes: str | float | None) -> str:
    """`inner` is markup. An attribute that is None is left out."""
    written = "".join(
        f' {key.replace("_", "-")}="{escaped(value) if isinstance(value, str) else short(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{tag}{written}>{inner}</{tag}>" if inner else f"<{tag}{written}/>"


def text(words: str, x: float, y: float, **attributes: str | float | None) -> str:
    return element("text", escaped(words), x=x, y=y, **attributes)


def path(template: str, *numbers: float, **attributes: str | float | None) -> str:
    return element("path", d=template.format(*map(short, numbers)), **attributes)


def short(number: float) -> str:
    return f"{number:.2f}".rstrip("0").rstrip(".")


def text_width(words: str, font: float) -> float:
    """An estimate for Helvetica, on the wide side, since the reader's font is unknown."""
    return font * sum(map(_character_width, words)) / 100


@cache
def _character_width(character: str) -> int:
    return next(width for pattern, width in WIDTHS if re.match(pattern, character))


def colour(group: int) -> str | None:
    return PALETTE[group] if 0 <= group < len(PALETTE) else None


def line(x: float, y: float, end: float, standing: int, dashes: str | None = None) -> str:
    stroke, width = STANDING_LINES[standing]
    return path("M{} {}H{}", x, y, end, stroke=stroke, stroke_width=width, stroke_dasharray=dashes)


def placed_line(x: float, y: float, end: float) -> str:
    return path("M{} {}H{}", x, y, end, stroke=FAINT, stroke_width=1.3, stroke_dasharray=DOTTED)


def pie(x: float, y: float, shares: tuple[float, ...], radius: float = PIE) -> str:
    """A clade on which all trees agree gets only a dot, so that the others stand out."""
    total = sum(shares)
    if shares[0] == total:
        return element("circle", cx=x, cy=y, r=DOT, fill=SHARES[0]) if total else ""
    slices, before = [], 0.0
    for share, fill in zip(shares, SHARES, strict=False):
        if share == total:
            slices.append(element("circle", cx=x, cy=y, r=radius, fill=fill))
        elif share:
            start, end = (2 * pi * count / total for count in (before, before + share))
            slices.append(path(
                "M{} {}L{} {}A{} {} 0 {} 1 {} {}z", x, y, x + radius * sin(start),
                y - radius * cos(start), radius, radius, 2 * share > total, x + radius * sin(end),
                y - radius * cos(end), fill=fill,
            ))  # fmt: skip
        before += share
    rim = element("circle", cx=x, cy=y, r=radius, fill="none", stroke=FAINT, stroke_width=0.5)
    return "".join([*slices, rim])


def wedge(
    x: float, y: float, end: float, half_height: float, is_clade: bool,
    stripes: Sequence[tuple[int, float]] = (),
) -> str:  # fmt: skip
    """It has a stripe for each group with a colour, as wide as the group's share of its species."""
    top, height = y - half_height, 2 * half_height
    parts = [path(
        "M{} {}L{} {}v{}z", x, y, end, top, height, stroke=FAINT, stroke_width=0.8,
        fill=WASH if is_clade else "#fff", stroke_dasharray=None if is_clade else DOTTED,
    )]  # fmt: skip
    for group, share in stripes:
        if fill := colour(group):
            corners, opacity = (x, y, end, top, height * share), 0.7 if is_clade else 0.25
            parts.append(path("M{} {}L{} {}v{}z", *corners, fill=fill, fill_opacity=opacity))
            top += height * share
    return "".join(parts)


def diamond(x: float, y: float, radius: float) -> str:
    corners = (x - radius, y, x, y - radius, x + radius, y, x, y + radius)
    return path("M{} {}L{} {}L{} {}L{} {}z", *corners, fill="#fff", stroke=INK, stroke_width=0.9)


def range_bar(x: float, y: float, end: float) -> str:
    return path("M{} {}H{}", x, y, end, stroke=RANGE, stroke_width=7)
