"""What gives a species tree its root."""

from __future__ import annotations

from enum import Enum
from itertools import compress

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.gene_trees import AS_GIVEN, Roots


class RootSource(Enum):
    OUTGROUP, ROOTED_TREES, NONE = range(3)


def given_roots(forest: Forest, roots: Roots) -> Ints:
    """1 for each tree that came with a root, and with a clade to show where that is."""
    given = arrays.ints(0, 0)
    for tree, (kind, size) in enumerate(zip(roots.of_tree, forest.tree_sizes(), strict=True)):
        given.append(kind == AS_GIVEN and forest.start[tree + 1] - forest.start[tree] > size + 1)
    return given


def root_source(outgroup: Ints, given: Ints) -> RootSource:
    """For the species and trees of one component."""
    if min(outgroup) < max(outgroup):
        return RootSource.OUTGROUP
    return RootSource.ROOTED_TREES if any(given) else RootSource.NONE


def root_is_arbitrary(forest: Forest, roots: Roots, components: Components) -> bool:
    """Whether some component has trees that came unrooted, and nothing to root them by."""
    given, members = given_roots(forest, roots), Groups(components.of_species, components.count)
    for component in set(compress(components.of_tree, map(AS_GIVEN.__ne__, roots.of_tree))):
        outgroup = gather(roots.outgroup, members.of(component))
        source = root_source(outgroup, gather(given, components.trees.of(component)))
        if source is RootSource.NONE and len(outgroup) > 2:
            return True
    return False
