"""Which species share a colour: those of one taxon, or of one group in the user's table."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from heapq import nlargest
from typing import NamedTuple

from cladeweave._output.figure.groups import GENUS, GroupNames, Spans
from cladeweave._output.figure.style import PALETTE
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints

MAJOR_CLADES, MAJOR_SHARE = 24, 0.25
Shares = tuple[tuple[int, int], ...]
"""Groups in order, each with its number of species."""


class Colouring(NamedTuple):
    names: list[str]
    """The largest groups come first, and have the colours of the palette. The others have none."""
    of_leaf: Ints
    """Each species' place in `names`, or -1. They are in the order of the tree."""
    is_italic: bool = False

    def shares(self, names: GroupNames, spans: Spans) -> Shares:
        found: Counter[int] = Counter()
        for places in names.places(spans):
            found.update(self.of_leaf[places.start : places.stop])
        return tuple(sorted(own for own in found.items() if own[0] >= 0))


def by_groups(names: GroupNames) -> Colouring:
    evidence = names.evidence
    species = arrays.gather(evidence.tree.species, names.leaves)
    return _colouring([evidence.collection.groups.get(evidence.names[s], "") for s in species])


def by_taxa(names: GroupNames, is_large: bool) -> Colouring:
    """The largest taxa with at most half of the species; without taxa, the genera.

    Where those leave most of a large tree without a colour, its major clades stand in for them.
    """
    size = names.size
    if taxa := [node for node in names.taxa if 2 * size[node] <= size[0]]:
        found = _colouring(_of_clades(names, taxa))
    else:
        genera = map(re.compile(GENUS).match, map(names.own, names.leaves))
        found = _colouring([genus[1] if genus else "" for genus in genera], is_italic=True)
    if is_large and 2 * sum(map(found.of_leaf.count, range(len(PALETTE)))) < size[0]:
        major = sorted(nlargest(MAJOR_CLADES, _major_clades(names), size.__getitem__))
        return _colouring(_of_clades(names, major), is_italic=not taxa)
    return found


def _major_clades(names: GroupNames) -> Iterator[int]:
    node, size = 0, names.size
    while node < len(size):
        is_small = size[node] <= MAJOR_SHARE * size[0]
        if is_small and size[node] > 1:
            yield node
        node = names.ends[node] if is_small else node + 1


def _of_clades(names: GroupNames, clades: Iterable[int]) -> list[str]:
    """For each species, the name of the outermost of these clades that has it."""
    groups, covered = [""] * len(names.leaves), 0
    for node in clades:
        if node >= covered:
            covered = names.ends[node]
            (places,) = names.places([(node, covered)])
            groups[places.start : places.stop] = [names.of_clade(node)[0]] * len(places)
    return groups


def _colouring(groups: list[str], is_italic: bool = False) -> Colouring:
    by_size = [name for name, _ in Counter(filter(None, groups)).most_common()]
    names = sorted(by_size[: len(PALETTE)]) + by_size[len(PALETTE) :]
    places = {name: place for place, name in enumerate(names)} | {"": -1}
    return Colouring(names, arrays.ints_of(map(places.__getitem__, groups)), is_italic)
