"""Trees that would share species with others but for a locus before or after each name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import TypeAlias

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._prepare.names.typos import isolated_trees
from cladeweave._read.catalog import Catalog
from cladeweave._trees.forest import Forest

SAMPLED_LABELS, SAMPLED_IN_TREE = 3000, 50
FEWEST_REFUSED = 10
_FAMILY_FILE = re.compile(r"\bOG[0-9]{7}")  # OrthoFinder's
_SEPARATOR = re.compile(r"[_ |@./#-]")
_BEFORE_A_WORD = re.compile(r"[_ |@./#:-](?=[^\W\d_])")
_GENUS_AND_EPITHET = re.compile(r"[A-Z][a-z]*\.?[_ ][a-z]")

_Suspect: TypeAlias = tuple[int, str, str]
"""A tree, one of its labels, and the name within that."""


def warn_of_affixes(
    forest: Forest, names: list[str], catalog: Catalog, are_meant: bool, log: Log
) -> None:
    """Unless the names `are_meant` as they stand, refuses genes that nearly all stand alone."""

    def suspects(found: list[_Suspect]) -> list[str]:
        return [f"{catalog.tree_id(tree)} ({excerpt(label)})" for tree, label, _ in found]

    isolated = isolated_trees(forest)
    suffixed = list(_with_suffixes(forest, names, isolated))
    prefixed = list(_with_prefixes(forest, names, isolated))
    if not are_meant and len(isolated) >= max(FEWEST_REFUSED, forest.tree_count / 2):
        families = _FAMILY_FILE.search(catalog.tree_id(isolated[0]))
        if len(suffixed) >= FEWEST_REFUSED or prefixed[1:] or families:
            tree, label, *_ = next(chain(suffixed, prefixed), (isolated[0], ""))
            label = label or names[forest.first_species()[forest.start[tree]]]
            raise InputError(
                f"{len(isolated):,} of the {forest.tree_count:,} trees share no species with any "
                f"other, since their labels name more than a species, as {excerpt(label)} does in "
                f"{catalog.tree_id(tree)}. Set label_pattern to cut the species out, for example "
                f"to "
                "'^([^_]+_[^_]+)', and for gene families also set duplicates to paralogs. If each "
                "label is a species of its own, set exact_names."
            )
    if found := suffixed:
        log.warn(
            "in {trees:tree}, no species is shared with another tree, and the labels seem to carry "
            "a suffix: {trees:some}. To cut it off, set label_pattern.",
            about="tree",
            trees=suspects(found),
        )
    if found := prefixed:
        _, label, tail = found[0]
        log.warn(
            "some trees seem to have a locus before each name, which makes one species several: "
            "{trees:some}. To cut it off, set label_pattern, perhaps to '{pattern}'.",
            about="tree",
            trees=suspects(found),
            pattern=_pattern(label[: -len(tail)]),
        )


def _with_suffixes(forest: Forest, names: list[str], isolated: list[int]) -> Iterator[_Suspect]:
    if not isolated or not _SEPARATOR.search("".join(names)):
        return
    whole = set(names)
    stems = Counter(stem for name in names for stem in _stems(name))
    for tree in isolated:
        species = forest.species[forest.start[tree] : forest.start[tree + 1]]
        labels = [names[s] for s in species if s >= 0]
        own = Counter(stem for label in labels for stem in _stems(label))
        sample = labels[:SAMPLED_IN_TREE]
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
            stem, label = next(iter(shared.items()))
            yield tree, label, stem


def _stems(name: str) -> list[str]:
    cuts = [match.start() for match in _SEPARATOR.finditer(name)]
    return [name[:cut] for cut in cuts[-3:] if cut]


def _is_epithet(suffix: str) -> bool:
    word = _SEPARATOR.split(suffix)[0]
    return word.isalpha() and word.islower()


def _with_prefixes(forest: Forest, names: list[str], isolated: list[int]) -> Iterator[_Suspect]:
    """Looks at the first trees, starting with those that share no species with another."""
    labels_of: dict[int, list[str]] = {}
    size = 0
    for tree in chain(isolated, range(forest.tree_count)):
        if tree in labels_of:
            continue
        low = forest.start[tree]
        species = forest.species[low : min(low + SAMPLED_LABELS, forest.start[tree + 1])]
        labels_of[tree] = [names[s] for s in species if s >= 0]
        size += len(labels_of[tree])
        if size >= SAMPLED_LABELS:
            break
    tails_of = {label: _tails(label) for labels in labels_of.values() for label in labels}
    uses = Counter(tail for tails in tails_of.values() for tail in tails)
    whole = set(uses).intersection(names if isolated and uses else tails_of)
    for tree, labels in labels_of.items():
        own = Counter(tail for label in labels for tail in tails_of[label])
        present = set(labels)
        shared = {
            label: tail
            for label in labels
            for tail in reversed(tails_of[label])
            if own[tail] == 1 and (uses[tail] > 1 or tail in whole) and tail not in present
        }
        if len(shared) >= max(2, len(labels) / 2):
            yield tree, *next(iter(shared.items()))


def _tails(label: str) -> list[str]:
    """Longest first. What follows a species, such as its family, is no name; nor is an epithet."""
    cuts = [match.end() for match in _BEFORE_A_WORD.finditer(label, 1, 200)][:3]
    if _GENUS_AND_EPITHET.match(label):
        return [label[cut:] for cut in cuts if _GENUS_AND_EPITHET.match(label, cut)]
    return [label[cut:] for cut in cuts if cut == cuts[0] or not label[cut].islower()]


def _pattern(prefix: str) -> str:
    mark, count = re.escape(prefix[-1]), prefix.count(prefix[-1])
    return f"^[^{mark}]*{mark}(.+)" if count == 1 else f"^(?:[^{mark}]*{mark}){{{count}}}(.+)"
