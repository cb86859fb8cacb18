"""Small pieces of English for messages."""

from __future__ import annotations

from collections.abc import Sequence

SHOWN = 5


def counted(count: int, noun: str) -> str:
    plural = noun if noun.endswith("species") else noun.replace("taxon", "taxa")
    if plural == noun and not noun.endswith("species"):
        plural += "s"
    return f"{count:,} {noun if count == 1 else plural}"


def some_of(items: Sequence[str], separator: str = ", ") -> str:
    """The first few items, and how many were left out."""
    shown = separator.join(items[:SHOWN])
    return shown if len(items) <= SHOWN else f"{shown} and {len(items) - SHOWN:,} more"


def excerpt(text: str) -> str:
    """User's text made short and safe to quote in a one-line message."""
    text = text if len(text) <= 80 else text[:77] + "..."
    return "'" + "".join(c if c.isprintable() else repr(c)[1:-1] for c in text) + "'"
