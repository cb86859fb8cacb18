"""Names that differ and still belong to one species, as `Salix alba` and `Salix_alba_KX1001` do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator

from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._read.tables.scientific import Name, parse, species_of


def accepted_species(names: list[str], index: NameIndex) -> list[str]:
    """The genus and epithet of each, after the synonyms; empty where it has none."""
    written = list(map(species_of, names))
    accepted = index.renamer.apply_synonyms(written)
    return [
        own if own == other else species_of(other)
        for own, other in zip(written, accepted, strict=True)
    ]


def longer_names_by_species(index: NameIndex) -> dict[str, tuple[str, list[int]]]:
    """By its key, each species and the names of the index that have more parts than it."""
    numbers = sorted(index.outline.longer)
    species = accepted_species([index.names[number] for number in numbers], index)
    found: dict[str, tuple[str, list[int]]] = {}
    for number, name, key in zip(numbers, species, index.renamer.keys(species), strict=True):
        if name and index.by_key.get(key) != number:
            found.setdefault(key, (name, []))[1].append(number)
    return found


def tips_of_species(entries: list[str], index: NameIndex) -> Iterator[tuple[list[str], list[int]]]:
    """For each species that both have, the entries and the names of the index."""
    by_species = defaultdict(list)
    for entry, key in zip(
        entries, index.renamer.keys(accepted_species(entries, index)), strict=True
    ):
        by_species[key].append(entry)
    by_species.pop("", None)
    longer = longer_names_by_species(index) if by_species else {}
    for key, own in by_species.items():
        tips = [index.by_key[key]] if key in index.by_key else []
        if tips := tips + (longer[key][1] if key in longer else []):
            yield own, tips


def pairs(
    entries: list[str], tips: list[int], names: list[str], taken: Container[int]
) -> dict[str, int]:
    """The tip of each entry of one species, where it has only one, and no rival for that.

    First both must agree in all parts, then in those below the species, and then in none.
    """
    left = {entry: parse(entry) for entry in entries}
    free = {tip: parse(names[tip]) for tip in tips if tip not in taken}
    found = {}
    for depth in (2, 1, 0) if len(left) + len(free) > 2 else (0,):
        sides: dict[tuple[str, ...], tuple[list[str], list[int]]] = defaultdict(lambda: ([], []))
        for entry, parts in left.items():
            sides[_details(parts)[:depth]][0].append(entry)
        for tip, parts in free.items():
            sides[_details(parts)[:depth]][1].append(tip)
        for own, others in sides.values():
            if len(own) == len(others) == 1 and _may_be_one(left[own[0]], free[others[0]]):
                found[own[0]] = others[0]
                del left[own[0]], free[others[0]]
    return found


def _details(name: Name) -> tuple[str, ...]:
    return name.below, "?" * name.is_doubtful + name.rest.casefold()


def _may_be_one(one: Name, other: Name) -> bool:
    details = zip(_details(one), _details(other), strict=True)
    return one.is_doubtful == other.is_doubtful and all(a == b or not (a and b) for a, b in details)
