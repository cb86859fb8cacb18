"""Trees that would share species with others but for a locus before each name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from itertools import chain

from cladeweave._base.remarks import Log
from cladeweave._base.wording import excerpt
from cladeweave._trees.forest import Forest

SAMPLED_LABELS = 3000
_BEFORE_A_WORD = re.compile(r"[_ |@./#:-](?=[^\W\d_])")
_GENUS_AND_EPITHET = re.compile(r"[A-Z][a-z]*\.?[_ ][a-z]")


def warn_of_prefixes(
    forest: Forest,
    names: list[str],
    isolated: list[int],
    tree_id: Callable[[int], str],
    log: Log,
) -> None:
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
    suspects, pattern = [], ""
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
            label, tail = next(iter(shared.items()))
            suspects.append(f"{tree_id(tree)} ({excerpt(label)})")
            pattern = pattern or _pattern(label[: -len(tail)])
    if suspects:
        log.warn(
            "some trees seem to have a locus before each name, which makes one species several: "
            "{suspects:some}. To cut it off, set label_pattern, perhaps to '{pattern}'.",
            suspects=suspects,
            pattern=pattern,
        )


def _tails(label: str) -> list[str]:
    """Longest first. An epithet is no name: many genera have an alba."""
    cuts = [match.end() for match in _BEFORE_A_WORD.finditer(label, 1, 200)][:3]
    if _GENUS_AND_EPITHET.match(label):
        return [label[cut:] for cut in cuts if label[cut].isupper()]
    return [label[cut:] for cut in cuts if cut == cuts[0] or not label[cut].islower()]


def _pattern(prefix: str) -> str:
    mark, count = re.escape(prefix[-1]), prefix.count(prefix[-1])
    return f"^[^{mark}]*{mark}(.+)" if count == 1 else f"^(?:[^{mark}]*{mark}){{{count}}}(.+)"
