"""Trees in which a higher taxon at a tip is a clade of its members, so that others can judge it."""

from __future__ import annotations

from array import array
from math import nan

from cladeweave._solve.nested.reduction import Guards, Memberships
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather, gather_reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import Selector


def with_members_at_tips(
    trees: Profile, plain: Forest, origins: Ints, memberships: Memberships, guards: Guards
) -> tuple[Profile, Ints]:
    """The ordinary trees to vote on, and the name or guard behind each of its species.

    `plain` has the tips of the given trees, and `origins` the given node for each of its own.
    A tip with a member elsewhere in its tree stays a tip.
    """
    start, parent, species, sources = (array("i", first) for first in ([0], [], [], []))
    added, below = trees.forest.node_count, dict[int, list[int]]()
    for low, high in zip(plain.start, plain.start[1:], strict=False):
        present, moved = set(plain.species[low:high]), {-1: -1}
        tips = [name for name in present if name >= 0 and guards.of_name[name] >= 0]
        expanded = set()
        for taxon in sorted(tips, key=trees.names.__getitem__):
            if taxon not in below:
                below[taxon] = _names_below(taxon, memberships)
            if present.isdisjoint(below[taxon]):
                present.update(below[taxon])
                expanded.add(taxon)
        for node in range(low, high):
            name = plain.species[node]
            moved[node] = len(parent)
            parent.append(moved[plain.parent[node]])
            sources.append(origins[node])
            species.append(-1 if name in expanded else name)
            if name in expanded:
                leaves = [guards.of_name[name], name, *below[name]]
                species.extend(leaves)
                parent.extend([moved[node]] * len(leaves))
                sources.extend([added] * len(leaves))
        start.append(len(parent))

    forest = Forest(start, parent, species, len(guards.name_of))
    forest, leaves_used = Selector(forest).take(arrays.count(0, forest.tree_count))
    names = gather(guards.name_of, leaves_used)
    edges = (v and gather_reals(v + arrays.reals(1, nan), sources) for v in trees.edges[1:])
    voters = trees.with_edges(forest, *edges)._replace(
        names=[
            trees.names[name] + ("" if name == leaf else "\x01")
            for name, leaf in zip(names, leaves_used, strict=True)
        ],
        outgroup=gather(trees.outgroup, names),
    )
    return voters, leaves_used


def _names_below(taxon: int, memberships: Memberships) -> list[int]:
    found, seen = [taxon], {taxon}
    for name in found:
        for member in memberships.members[memberships.starts[name] : memberships.starts[name + 1]]:
            if member not in seen:
                seen.add(member)
                found.append(member)
    return found[1:]
