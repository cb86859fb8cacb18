"""Warnings about names that are probably mistakes."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remarks
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.names.typos import EditFinder
from cladeweave._read.catalog import Catalog
from cladeweave._trees.arrays import Groups, gather
from cladeweave._trees.forest import Forest

MAX_PAIRS = 100_000
_SERIAL_WORD = re.compile(r"[^\W\d]{0,2}|[ivx]+")
_HYBRID_TAG = re.compile(r"#(?:H|LGT|R)[0-9]+$", re.MULTILINE)
_ONE_WORD = re.compile(r"\n([A-Z][a-z]{2,})(?=\n)")
_FIRST_WORD = re.compile(r"\n([A-Z][a-z]{2,})_[a-z]")


def warn_of_near_twins(forest: Forest, names: list[str], remarks: Remarks) -> None:
    """Species one typing error apart that never share a tree."""
    if forest.tree_count < 2:
        return
    keys = fold(names)
    pairs = sorted(set(EditFinder(keys).find(MAX_PAIRS)))
    pairs = [(a, b) for a, b in pairs if is_typing_error(keys[a], keys[b])]
    if not pairs:
        return
    leaves, tree_of = Groups(forest.species, len(names)), forest.tree_of_nodes()
    if twins := [
        (names[a], names[b])
        for a, b in pairs
        if set(gather(tree_of, leaves.of(a))).isdisjoint(gather(tree_of, leaves.of(b)))
    ]:
        remarks.names += [(b, a, "similar, not merged") for a, b in twins]
        remarks.log.warn(
            "in {pairs:pair}, names are one typing error apart and never share a tree: "
            "{pairs:some;}. They count as different species; to join them, list them in synonyms.",
            about="names",
            pairs=sorted(" and ".join(sorted(map(excerpt, pair))) for pair in twins),
        )


def is_typing_error(first: str, second: str) -> bool:
    """Whether two keys are one edit apart, other than in a series like 'sp A' or 'type II'."""
    head = _shared_start(first, second)
    tail = _shared_start(first[head:][::-1], second[head:][::-1])
    one, other = first[head : len(first) - tail], second[head : len(second) - tail]
    if (len(one), len(other)) not in ((0, 1), (1, 0), (1, 1)) and not (
        len(one) == 2 and one == other[::-1]
    ):
        return False
    if any(character.isdigit() for character in one + other):
        return False
    before = re.split(r"[\W\d]", first[:head])[-1]
    after = re.split(r"[\W\d]", first[len(first) - tail :])[0]
    return not all(_SERIAL_WORD.fullmatch(before + middle + after) for middle in (one, other))


def _shared_start(first: str, second: str) -> int:
    differences = (i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


def refuse_networks(forest: Forest, names: list[str], catalog: Catalog) -> None:
    """Extended Newick writes a network's reticulations as leaves such as #H1."""
    if _HYBRID_TAG.search("\n".join(names)):
        tag = next(species for species, name in enumerate(names) if _HYBRID_TAG.search(name))
        raise InputError(
            f"{catalog.tree_id(bisect_right(forest.start, forest.species.index(tag)) - 1)} seems "
            f"to be a network, in which {excerpt(names[tag])} marks a hybrid node. Give one of the "
            "network's trees instead; or, if that is a species, set exact_names."
        )


def genera_at_tips(forest: Forest, names: list[str]) -> list[str]:
    """Leaves such as `Felis`, where another tree has `Felis_catus`."""
    text = "\n" + "\n".join(names).replace(" ", "_")
    if forest.tree_count < 2 or "_" not in text or not (words := _ONE_WORD.findall(text + "\n")):
        return []
    genera = set(words).intersection(_FIRST_WORD.findall(text))
    if not genera:
        return []
    leaves, tree_of = Groups(forest.species, len(names)), forest.tree_of_nodes()
    trees: dict[tuple[str, bool], set[int]] = defaultdict(set)
    for species, name in enumerate(names):
        genus, _, rest = name.replace(" ", "_").partition("_")
        if genus in genera:
            trees[genus, bool(rest)].update(gather(tree_of, leaves.of(species)))
    return sorted(genus for genus in genera if trees[genus, False].isdisjoint(trees[genus, True]))
