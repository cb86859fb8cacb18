"""Warnings about names that are probably mistakes."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable

from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.spelling import fold
from cladeweave._prepare.names.typos import EditFinder
from cladeweave._trees.arrays import Groups, gather
from cladeweave._trees.forest import Forest

MAX_PAIRS = 100_000
SAMPLED_LABELS = 50
_SERIAL_WORD = re.compile(r"[^\W\d]{0,2}|[ivx]+")
_HYBRID_TAG = re.compile(r"#(?:H|LGT|R)[0-9]+$", re.MULTILINE)
_ONE_WORD = re.compile(r"\n([A-Z][a-z]{2,})(?=\n)")
_FIRST_WORD = re.compile(r"\n([A-Z][a-z]{2,})_[a-z]")
_SEPARATOR = re.compile(r"[_ |@./#-]")


def near_twins(forest: Forest, names: list[str]) -> list[tuple[int, int]]:
    """Species one typing error apart that never share a tree."""
    if forest.tree_count < 2:
        return []
    keys = fold(names)
    pairs = sorted(set(EditFinder(keys).find(MAX_PAIRS)))
    pairs = [(a, b) for a, b in pairs if is_typing_error(keys[a], keys[b])]
    if not pairs:
        return []
    leaves, tree_of = Groups(forest.species, len(names)), forest.tree_of_nodes()
    return [
        (a, b)
        for a, b in pairs
        if set(gather(tree_of, leaves.of(a))).isdisjoint(gather(tree_of, leaves.of(b)))
    ]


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


def warn_of_near_twins(pairs: list[tuple[int, int]], names: list[str], log: Log) -> None:
    if pairs:
        shown = sorted(
            " and ".join(sorted((excerpt(names[a]), excerpt(names[b])))) for a, b in pairs
        )
        log.warn(
            "in {pairs:pair}, names are one typing error apart and never share a tree: "
            "{pairs:some;}. They count as different species; to join them, list them in synonyms.",
            pairs=shown,
        )


def warn_of_hybrid_tags(names: list[str], log: Log) -> None:
    """Extended Newick writes a network's reticulations as leaves such as #H1."""
    if _HYBRID_TAG.search("\n".join(names)):
        tags = sorted(excerpt(name) for name in names if _HYBRID_TAG.search(name))
        log.warn(
            "the input seems to hold a network: {tags:some} may mark hybrid nodes, but each was "
            "taken as a species. Give one of the network's trees instead.",
            tags=tags,
        )


def warn_of_suffixes(
    forest: Forest,
    names: list[str],
    isolated: list[int],
    tree_id: Callable[[int], str],
    log: Log,
) -> None:
    """Trees that would share species with others but for a gene or sample suffix."""
    if not isolated or not _SEPARATOR.search("".join(names)):
        return
    whole = set(names)
    stems = Counter(stem for name in names for stem in _stems(name))
    suspects = []
    for tree in isolated:
        species = forest.species[forest.start[tree] : forest.start[tree + 1]]
        labels = [names[s] for s in species if s >= 0]
        own = Counter(stem for label in labels for stem in _stems(label))
        sample = labels[:SAMPLED_LABELS]
        endings = Counter(label[len(stem) :] for label in sample for stem in _stems(label))
        shared = {
            stem: label
            for label in sample
            for stem in _stems(label)
            if own[stem] <= 1 + len(labels) // 10
            and (stem in whole or stems[stem] > own[stem])
            # A lower-case word that varies is an epithet, and the stem only a genus.
            and not (_is_epithet(label[len(stem) + 1 :]) and endings[label[len(stem) :]] == 1)
        }
        if len(set(shared.values())) >= max(2, len(sample) / 2):
            suspects.append(f"{tree_id(tree)} ({excerpt(next(iter(shared.values())))})")
    if suspects:
        log.warn(
            "in {suspects:tree}, no species is shared with another tree, and the labels seem to "
            "carry a suffix: {suspects:some}. To cut it off, set label_pattern.",
            suspects=suspects,
        )


def _stems(name: str) -> list[str]:
    cuts = [match.start() for match in _SEPARATOR.finditer(name)]
    return [name[:cut] for cut in cuts[-3:] if cut]


def _is_epithet(suffix: str) -> bool:
    word = _SEPARATOR.split(suffix)[0]
    return word.isalpha() and word.islower()


def _shared_start(first: str, second: str) -> int:
    differences = (i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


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
