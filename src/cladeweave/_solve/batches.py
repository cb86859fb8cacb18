"""Which components share a job."""

from __future__ import annotations

import zlib

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest

LARGE_COMPONENT_LEAVES = 5_000
MAX_OWN_JOBS = 48
FEW_JOBS = 4
SHARED_JOBS = 16
MANY_LEAVES = 500_000
"""With fewer in its small components, a run would spend more on starting jobs than on solving."""


def plan_batches(forest: Forest, names: list[str], components: Components) -> list[Ints]:
    """The trees of each batch, in input order.

    A small component's batch depends only on its alphabetically first species, so a change
    elsewhere in the input leaves the batch as it was, and its result can be reused.
    """
    leaves = arrays.tally(arrays.gather(components.of_species, forest.species), components.count)
    first_name: dict[int, str] = {}
    for name, component in zip(names, components.of_species, strict=False):
        if component not in first_name or name < first_name[component]:
            first_name[component] = name

    threshold = LARGE_COMPONENT_LEAVES if components.count > FEW_JOBS else 0
    large = [c for c in range(components.count) if leaves[c] >= threshold]
    large.sort(key=lambda component: (-leaves[component], first_name[component]))
    del large[MAX_OWN_JOBS:]
    shared_leaves = sum(leaves) - sum(leaves[component] for component in large)
    shared_jobs = SHARED_JOBS if shared_leaves >= MANY_LEAVES else FEW_JOBS

    batch_of = arrays.ints(components.count, 0)
    for component, name in first_name.items():
        batch_of[component] = zlib.crc32(name.encode()) % shared_jobs
    for place, component in enumerate(large):
        batch_of[component] = SHARED_JOBS + place

    batch_count = SHARED_JOBS + MAX_OWN_JOBS
    batches = Groups(arrays.gather(batch_of, components.of_tree), batch_count)
    return [trees for batch in range(batch_count) if (trees := batches.of(batch))]
