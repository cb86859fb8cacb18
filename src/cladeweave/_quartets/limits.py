"""The largest component whose quartets are counted. It is about the largest that was measured."""

from __future__ import annotations

from cladeweave._trees.forest import Forest

MOST_SPECIES = 51_000
MOST_SPECIES_TIMES_LEAVES = 1_000_000_000_000
MOST_LEAVES_IN_A_TREE = 100_000


def excess(forest: Forest) -> str:
    """What makes one component's trees too large, or nothing."""
    species, leaves = forest.species_count, forest.leaf_count()
    if species > MOST_SPECIES:
        return f"{species:,} species, and the limit is {MOST_SPECIES:,}"
    if species * leaves > MOST_SPECIES_TIMES_LEAVES:
        limit = MOST_SPECIES_TIMES_LEAVES // species
        return f"{leaves:,} leaves, and the limit for {species:,} species is {limit:,}"
    if (largest := max(forest.tree_sizes())) > MOST_LEAVES_IN_A_TREE:
        return f"a tree of {largest:,} leaves, and the limit is {MOST_LEAVES_IN_A_TREE:,}"
    return ""
