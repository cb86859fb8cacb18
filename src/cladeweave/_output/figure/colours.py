"""Which species share a colour: those of one taxon, or of one group in the user's table."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from cladeweave._evidence.evidence import Evidence
from cladeweave._output.figure.groups import GENUS, readable
from cladeweave._output.figure.style import PALETTE
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints


class Colouring(NamedTuple):
    """The largest groups have a colour each, and the others none."""

    names: list[str]
    of_node: Ints
    """The place in `names` of the group that all the node's species are in, or -1."""
    uncoloured: int


def colouring(evidence: Evidence, by: str, ends: Ints) -> Colouring:
    tree, names = evidence.tree, evidence.names
    if by == "groups":
        given = evidence.collection.groups
        groups = [given.get(names[species], "") if species >= 0 else "" for species in tree.species]
    else:
        groups = _taxa(evidence, ends)
    sizes = Counter(filter(None, groups))
    shown = sorted(name for name, _ in sizes.most_common(len(PALETTE)))
    places = {name: place for place, name in enumerate(shown)}
    of_node = arrays.ints_of(places.get(name, -1) for name in groups)
    for node in range(tree.node_count - 1, 0, -1):
        above = tree.parent[node]
        is_last_child = ends[node] == ends[above]
        of_node[above] = of_node[node] if is_last_child or of_node[above] == of_node[node] else -1
    return Colouring(shown, of_node, len(sizes) - len(shown))


def _taxa(evidence: Evidence, ends: Ints) -> list[str]:
    """Each leaf's largest taxon with at most half of the species; without taxa, its genus."""
    tree, size = evidence.tree, evidence.clades.size
    taxa = [node for node in sorted(evidence.clade_names) if 2 * size[node] <= size[0]]
    groups, covered = [""] * tree.node_count, 0
    for node in taxa:
        if node >= covered:
            name, covered = readable(evidence.clade_names[node], evidence), ends[node]
            groups[node:covered] = [name if s >= 0 else "" for s in tree.species[node:covered]]
    for node, species in enumerate(() if taxa else tree.species):
        if species >= 0 and (genus := re.match(GENUS, readable(evidence.names[species], evidence))):
            groups[node] = genus[1]
    return groups
