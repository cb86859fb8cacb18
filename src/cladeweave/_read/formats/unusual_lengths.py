"""Branch lengths that `float` does not read: missing, in Fortran's notation, or with a tag."""

from __future__ import annotations

from cladeweave._base.wording import excerpt
from cladeweave._read.formats.clade_labels import BRANCH_TAG
from cladeweave._read.formats.faults import TextFault

_ODD_NOTATION = str.maketrans({"d": "e", "D": "e", "\u2212": "-", "\n": None})


def unusual_length(text: str, offset: int) -> float:
    text = BRANCH_TAG.sub("", text).rstrip() if len(text) < 1000 else text
    if text in ("", "?", "NA", "null", "None"):
        return float("nan")
    try:
        return float(text.translate(_ODD_NOTATION))
    except ValueError:
        raise TextFault(
            offset,
            f"{excerpt(text)} follows a colon but is not a branch length. Add the missing comma "
            "or semicolon, or put single quotes around a name that holds a colon.",
        ) from None
