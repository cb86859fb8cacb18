"""The genus in a species' name, as a rank of a classification."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import repeat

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


def genera_of(names: list[str]) -> list[str]:
    """The last word has no say, and without it most names are repeats."""
    heads = [name.replace("_", " ").rpartition(" ")[0] for name in names]
    return list(map({head: genus_of(f"{head} ") for head in set(heads)}.__getitem__, heads))


def add_by_genus(
    given: Classification, names: list[str], lineages: Mapping[str, list[str]], new_genera: bool
) -> None:
    """Put each name in its species if it is below one, else in its genus, else in a higher taxon.

    `lineages` has the ranks of some names from the genus up, and makes the taxa that are missing.
    """
    taxa: dict[str, list[int]] = defaultdict(list)
    for taxon, key in enumerate(fold(list(map(without_prefix, given.names)))):
        taxa[key].append(taxon)

    def taxon_of(lineage: list[str], keys: list[str], may_add: bool) -> int:
        """Of homonyms, the one below the ranks that are given, and else the one with most taxa."""
        above = -1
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

    found = {n: taxon_of(lineages[n], fold(lineages[n]), True) for n in sorted(lineages)}
    genera = genera_of(names)
    distinct = list(dict.fromkeys(g for n, g in zip(names, genera, strict=True) if n not in found))
    of_genus = {
        genus: taxon_of([genus], [key], new_genera)
        for genus, key in zip(distinct, fold(distinct), strict=True)
        if not is_placeholder(genus)
    }
    parents = list(map(found.get, names, map(of_genus.get, genera, repeat(-1))))
    species, varieties = list(map(str.replace, names, repeat("_"), repeat(" "))), defaultdict(list)
    for i, name in enumerate(species):
        if name.count(" ") > 1 and (parts := _NAME.match(name)) and parts[2]:
            species[i] = f"{parts[1]} {parts[2]}"
            varieties[parents[i], species[i]].append(names[i])
    for place, size in Counter(zip(parents, species, strict=True)).items():
        (parent, name), below = place, varieties.get(place, ())
        if parent < 0:
            continue
        if below and name.lower() in taxa:
            parent = taxa[name.lower()][0]
        elif size > 1 or not below:
            parent = given.add(parent, name, True)
        for name in below:
            given.add(parent, name, True)


def _above(given: Classification, taxon: int) -> set[str]:
    return set(fold([without_prefix(given.names[above]) for above in given.lineage(taxon)]))
