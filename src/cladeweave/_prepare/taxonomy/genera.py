"""The genus in a species' name, as a rank of a classification."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.taxonomy.classification import Classification
from cladeweave._read.tables.missing import is_placeholder
from cladeweave._read.tables.ranks import without_prefix

_NAME = re.compile(
    r"(?:[x\u00d7][ _]|\u00d7|Candidatus[ _])?([^\W\d_]{2,}(?:-[a-z]{2,})?)[ _]+(?:([a-z-]{3,})[ "
    r"_]+[a-z])?"
)


def genus_of(name: str) -> str:
    """Empty if the name is one word."""
    return found[1] if (found := _NAME.match(name)) else ""


def add_by_genus(
    given: Classification, names: Iterable[str], lineages: Mapping[str, list[str]], new_genera: bool
) -> None:
    """Put each name in its species if it is below one, else in its genus, else in a higher taxon.

    `lineages` has the ranks of some names from the genus up, and makes the taxa that are missing.
    """
    taxa: dict[str, list[int]] = defaultdict(list)
    for taxon, key in enumerate(fold(list(map(without_prefix, given.names)))):
        taxa[key].append(taxon)
    found: dict[str, int] = {}

    def taxon_of(lineage: list[str], may_add: bool) -> int:
        """Of homonyms, the one below the ranks that are given, and else the one with most taxa."""
        keys, above = fold(lineage), -1
        known = next((i for i, key in enumerate(keys) if key in taxa), len(keys))
        if known < len(keys):
            above, *others = taxa[keys[known]]
            if others:
                sizes = Counter(given.parent)
                above = max(
                    taxa[keys[known]], key=lambda t: (len(set(keys) & _above(given, t)), sizes[t])
                )
        for name, key in (
            zip(lineage[:known][::-1], keys[:known][::-1], strict=True) if may_add else ()
        ):
            above = given.add(above, name)
            taxa[key].append(above)
        return above

    for name in sorted(lineages):
        found[name] = taxon_of(lineages[name], True)
    of_genus, members = dict[str, int](), defaultdict(list)
    for name in names:
        parts = _NAME.match(name)
        if name not in found and parts and parts[1] not in of_genus:
            is_genus = not is_placeholder(parts[1])
            of_genus[parts[1]] = taxon_of([parts[1]], new_genera) if is_genus else -1
        parent = found.get(name, of_genus[parts[1]] if parts and parts[1] in of_genus else -1)
        if parent >= 0:
            species = f"{parts[1]} {parts[2]}" if parts and parts[2] else name.replace("_", " ")
            members[parent, species].append(name)
    for (parent, species), own in members.items():
        below = [name for name in own if name.replace("_", " ") != species]
        if below and species.lower() in taxa:
            parent = taxa[species.lower()][0]
        elif len(own) > 1 or not below:
            parent = given.add(parent, species, is_species=True)
        for name in below:
            given.add(parent, name, is_species=True)


def _above(given: Classification, taxon: int) -> set[str]:
    return set(fold([without_prefix(given.names[above]) for above in given.lineage(taxon)]))
