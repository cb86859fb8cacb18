"""What gives a species tree its root."""

from __future__ import annotations

from enum import Enum
from itertools import compress

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.components import Components
from cladeweave._trees.profile import AS_GIVEN, Profile


class RootSource(Enum):
    OUTGROUP, ROOTED_TREES, NONE = range(3)


def given_roots(trees: Profile) -> Ints:
    """1 for each tree that came with a root, and with a clade to show where that is."""
    forest, given = trees.forest, arrays.ints(0, 0)
    for tree, (kind, size) in enumerate(zip(trees.roots, forest.tree_sizes(), strict=True)):
        given.append(kind == AS_GIVEN and forest.start[tree + 1] - forest.start[tree] > size + 1)
    return given


def root_source(outgroup: Ints, given: Ints) -> RootSource:
    """For the species and trees of one component."""
    if min(outgroup) < max(outgroup):
        return RootSource.OUTGROUP
    return RootSource.ROOTED_TREES if any(given) else RootSource.NONE


def root_is_arbitrary(trees: Profile, components: Components) -> bool:
    """Whether some component has trees that came unrooted, and nothing to root them by."""
    if trees.roots.count(AS_GIVEN) == len(trees.roots):
        return False
    given, members = given_roots(trees), Groups(components.of_species, components.count)
    for component in set(compress(components.of_tree, map(AS_GIVEN.__ne__, trees.roots))):
        outgroup = gather(trees.outgroup, members.of(component))
        source = root_source(outgroup, gather(given, components.trees.of(component)))
        if source is RootSource.NONE and len(outgroup) > 2:
            return True
    return False
