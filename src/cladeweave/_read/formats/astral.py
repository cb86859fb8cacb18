"""How the programs of ASTER, such as ASTRAL-IV, write support."""

from __future__ import annotations

import re

# Six digits, as C++ prints them, or the long annotation.
_SUPPORT = re.compile(rb"\)(?:0\.\d{6}:|'\[[^\]]{0,300}\b(?:localPP|pp1)=)")
_SAMPLE = 4096


def has_aster_support(text: bytes, first_label: int, end: int) -> bool:
    return _SUPPORT.search(text, first_label - 1, min(end, first_label + _SAMPLE)) is not None
