"""Small pieces of English for messages."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Sized
from string import Formatter
from typing import Any

SHOWN = 5


def brief(count: float) -> float:
    """A count of votes to two decimals, and without any if it is whole."""
    count = round(count, 2)
    return int(count) if count == int(count) else count


def counted(count: float, noun: str) -> str:
    plural = (
        noun
        if noun.endswith("species")
        else noun.replace("taxon", "taxa").replace("study", "studies")
    )
    if plural == noun and not noun.endswith("species"):
        plural += "s"
    count = brief(count)
    return f"{count:,} {noun if count == 1 else plural}"


def some_of(items: Sequence[str], separator: str = ", ") -> str:
    """The first few items, and how many were left out."""
    shown = separator.join(items[:SHOWN])
    return shown if len(items) <= SHOWN else f"{shown} and {len(items) - SHOWN:,} more"


def excerpt(text: str) -> str:
    """User's text made short and safe to quote in a one-line message."""
    text = text if len(text) <= 80 else text[:77] + "..."
    return "'" + "".join(c if c.isprintable() else repr(c)[1:-1] for c in text) + "'"


class _Wording(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "quoted":
            return excerpt(value)
        if format_spec == "all quoted":
            return ", ".join(map(excerpt, value))
        if format_spec.startswith("some"):
            items = value[:SHOWN] if "quoted" not in format_spec else map(excerpt, value[:SHOWN])
            shown = ("; " if ";" in format_spec else ", ").join(map(str, items))
            return shown + f" and {len(value) - SHOWN:,} more" * (len(value) > SHOWN)
        if len(format_spec) > 2 and format_spec[:2].isalpha():
            return counted(len(value) if isinstance(value, Sized) else value, format_spec)
        return format(value, format_spec)


def worded(template: str, facts: Mapping[str, Any]) -> str:
    """`str.format`, with some more formats. Facts are never read as templates.

    >>> worded("{ids:tree}: {ids:some}.", {"ids": ["a:1", "a:2"]})
    '2 trees: a:1, a:2.'

    A noun counts a number or the items of a list. `some` shows the first few items, `some;` parts
    them by semicolons, and `quoted`, `some quoted` and `all quoted` give excerpts.
    """
    return _Wording().vformat(template, (), facts)
