"""Rows of names, from the highest rank down, made into one classification."""

from __future__ import annotations

from collections import Counter, defaultdict
from operator import itemgetter
from typing import NamedTuple
from unicodedata import normalize

from cladeweave._base.remarks import Log
from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.taxonomy.classification import Classification, empty_classification
from cladeweave._read.tables.ranks import SPECIES, UNRANKED, without_prefix


class Lineages(NamedTuple):
    levels: list[int]
    rows: list[list[str]]
    """With empty text in a gap."""
    tips: list[tuple[str, int]] | None
    """Each with its row, if the tips are not the lowest taxa themselves."""


def unify_spellings(names: list[str]) -> list[str]:
    """Or a family in capitals, or with a full stop, would be a second family."""
    uses = Counter(names)
    keys = fold([(n if n.isascii() else normalize("NFKC", n)).rstrip(".") or n for n in uses])
    if len(set(keys)) == len(keys):
        return names
    key_of, spelling = dict(zip(uses, keys, strict=True)), dict[str, str]()
    for name in sorted(uses, key=lambda name: (-uses[name], name)):
        spelling.setdefault(key_of[name], name)
    return [spelling[key_of[name]] for name in names]


def classify(lineages: Lineages, log: Log) -> Classification:
    result, homonyms = empty_classification(), []
    taxon_of_row, level_of_row = [-1] * len(lineages.rows), [UNRANKED] * len(lineages.rows)
    for column, level in enumerate(lineages.levels):
        pairs = list(zip((row[column] for row in lineages.rows), taxon_of_row, strict=True))
        below = {pair: -1 for pair in pairs if pair[0]}
        uses, parents = Counter(map(itemgetter(0), below)), defaultdict[str, dict[int, int]](dict)
        for name, parent in below if len(uses) < len(below) else ():
            if uses[name] > 1:
                parents[name][parent] = -1
        for name, parent in below:
            if name not in parents:
                below[name, parent] = result.add(parent, name)
                continue
            if parents[name][parent] < 0 and _add_taxa(result, name, parents[name]) > 1:
                homonyms.append(name)
            below[name, parent] = parents[name][parent]
        level_of_row = [
            level if name else old for (name, _), old in zip(pairs, level_of_row, strict=True)
        ]
        taxon_of_row = list(map(below.get, pairs, taxon_of_row))
    if homonyms:
        log.note(
            "names with different lineages in the taxonomy count as different taxa: "
            "{homonyms:some}.",
            homonyms=sorted(homonyms),
        )
    if lineages.tips is not None:
        _add_tips(result, lineages.tips, taxon_of_row)
    else:
        _mark_species(result, taxon_of_row, level_of_row, max(lineages.levels) >= SPECIES)
    return result._replace(ends_at_genera=lineages.tips is None and max(lineages.levels) < SPECIES)


def _mark_species(
    result: Classification, taxon_of_row: list[int], level_of_row: list[int], has_species: bool
) -> None:
    """Where the table has a rank for them, a row that ends higher up gives no species."""
    parents_of_some = set(result.parent)
    for taxon, level in zip(taxon_of_row, level_of_row, strict=True):
        is_lowest = taxon >= 0 and taxon not in parents_of_some
        if (level >= SPECIES if has_species else is_lowest) and not result.is_species[taxon]:
            result.is_species[taxon], name = 1, result.names[taxon]
            if name != without_prefix(name):
                result.names[taxon] = without_prefix(name)
                result.aliases.append((name, taxon))
            if level > SPECIES:
                species, _, epithet = name.rpartition(" ")
                result.aliases.extend(
                    (f"{species} {rank} {epithet}", taxon) for rank in ("subsp.", "ssp.", "var.")
                )


def _add_taxa(result: Classification, name: str, taxon_below: dict[int, int]) -> int:
    """Fill in the taxon of this name below each parent, and count the distinct ones.

    A row with a gap has its parent too high up. It joins the fuller rows, if those agree.
    """
    lower = defaultdict(list)
    for parent in taxon_below if len(taxon_below) > 1 else ():
        for above in [*result.lineage(parent), -1] if parent >= 0 else ():
            lower[above].append(parent)
    made: dict[int, int] = {}
    for parent in taxon_below:
        lowest = [other for other in lower.get(parent, ()) if other not in lower]
        home = lowest[0] if len(lowest) == 1 else parent
        if home not in made:
            made[home] = result.add(home, name)
        taxon_below[parent] = made[home]
    return len(made)


def _add_tips(result: Classification, tips: list[tuple[str, int]], taxon_of_row: list[int]) -> None:
    parents: dict[str, dict[int, int]] = defaultdict(dict)
    for tip, row in tips:
        taxon = taxon_of_row[row]
        if taxon >= 0 and tip.replace("_", " ") == result.names[taxon].replace("_", " "):
            result.is_species[taxon] = 1
        elif tip:
            parents[tip][taxon] = -1
    for tip, taxon_below in parents.items():
        _add_taxa(result, tip, taxon_below)
        for taxon in taxon_below.values():
            result.is_species[taxon] = 1
