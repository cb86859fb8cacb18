"""Names of species that a table divides among columns."""

from __future__ import annotations

import re
from collections.abc import Callable

from cladeweave._read.tables.ranks import without_prefix

_EPITHET = re.compile(r"(?:[x\u00d7] ?)?[a-z][\w.-]*(?:[ _][\w.-]+)*")


def is_epithet(text: str) -> bool:
    return _EPITHET.fullmatch(without_prefix(text)) is not None


def are_epithets(texts: list[str]) -> bool:
    """Whether most are single words in lower case."""
    words = [text for text in texts if text]
    return 2 * sum(text.isalpha() and text.islower() for text in words) > len(words)


def joined(genus: str, epithet: str, surely: bool = False) -> str:
    """A whole name stays as it is, and an epithet without a genus is no name."""
    bare, genus = without_prefix(epithet), without_prefix(genus)
    has_genus = bool(genus) and bare.lower().replace("_", " ").startswith(f"{genus.lower()} ")
    if not bare or has_genus or not (surely or is_epithet(bare)):
        return epithet
    return genus and f"{epithet.removesuffix(bare)}{genus} {bare}"


def with_genera(
    genera: list[str], species: list[str], count_known: Callable[[list[str]], int]
) -> list[str]:
    """Joined where that makes sense, or in whichever way gives most names that are known."""
    usual = list(map(joined, genera, species))
    if all(" " in text or "_" in text for text in species if text):
        return usual
    readings = [
        usual,
        species,
        [joined(*pair, surely=True) for pair in zip(genera, species, strict=True)],
    ]
    return max(readings, key=count_known)
