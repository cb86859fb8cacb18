"""The sizes, colours and marks of the tree. The report's script is given the same values."""

from __future__ import annotations

import re
from math import cos, pi, sin
from unicodedata import east_asian_width

ROW, MARGIN, FONT, SMALL_FONT, PIE, DOT = 18, 14, 12, 9, 6, 2.5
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
    return font * sum(map(_character_width, words))


def _character_width(character: str) -> float:
    if character in "MWmw@%…" or east_asian_width(character) in "WF":
        return 1.0
    if character.isdecimal():
        return 0.64
    return 0.34 if character in " ,./:;()'fijlrtI" else 0.76 if character.isupper() else 0.6


def line(x: float, y: float, end: float, standing: int, dashes: str | None = None) -> str:
    colour, width = STANDING_LINES[standing]
    return path("M{} {}H{}", x, y, end, stroke=colour, stroke_width=width, stroke_dasharray=dashes)


def placed_line(x: float, y: float, end: float) -> str:
    return path("M{} {}H{}", x, y, end, stroke=FAINT, stroke_width=1.3, stroke_dasharray=DOTTED)


def pie(x: float, y: float, shares: tuple[float, ...], radius: float = PIE) -> str:
    """A clade on which all trees agree gets only a dot, so that the others stand out."""
    total = sum(shares)
    if shares[0] == total:
        return element("circle", cx=x, cy=y, r=DOT, fill=SHARES[0]) if total else ""
    slices, before = [], 0.0
    for share, colour in zip(shares, SHARES, strict=False):
        if share == total:
            slices.append(element("circle", cx=x, cy=y, r=radius, fill=colour))
        elif share:
            start, end = (2 * pi * count / total for count in (before, before + share))
            slices.append(path(
                "M{} {}L{} {}A{} {} 0 {} 1 {} {}z", x, y, x + radius * sin(start),
                y - radius * cos(start), radius, radius, 2 * share > total, x + radius * sin(end),
                y - radius * cos(end), fill=colour,
            ))  # fmt: skip
        before += share
    rim = element("circle", cx=x, cy=y, r=radius, fill="none", stroke=FAINT, stroke_width=0.5)
    return "".join([*slices, rim])


def wedge(x: float, y: float, end: float, half_height: float, is_clade: bool) -> str:
    return path(
        "M{} {}L{} {}v{}z", x, y, end, y - half_height, 2 * half_height, stroke=FAINT,
        stroke_width=0.8, fill=WASH if is_clade else "#fff",
        stroke_dasharray=None if is_clade else DOTTED,
    )  # fmt: skip


def diamond(x: float, y: float, radius: float) -> str:
    corners = (x - radius, y, x, y - radius, x + radius, y, x, y + radius)
    return path("M{} {}L{} {}L{} {}L{} {}z", *corners, fill="#fff", stroke=INK, stroke_width=0.9)


def range_bar(x: float, y: float, end: float) -> str:
    return path("M{} {}H{}", x, y, end, stroke=RANGE, stroke_width=7)
