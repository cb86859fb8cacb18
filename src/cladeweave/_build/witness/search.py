"""From the subproblem on which the engine stopped to a small proof of the conflict."""

from __future__ import annotations

from cladeweave._build.witness import shrinking
from cladeweave._build.witness.stuck_sets import smallest_stuck_sets, spanning_trees
from cladeweave._build.witness.witness import Witness
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.comparison import Overlaps
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector

__all__ = ["Witness", "find_witnesses", "first_witness", "stuck_problems"]

PAIR_WORK_PER_NODE = 200


def stuck_problems(forest: Forest, stuck: Ints, components: Components) -> list[Witness]:
    """One for each component in which the engine left a set `stuck`, in their order."""
    # Ties go by first appearance, which is the same in any batch of components.
    whole = Witness.whole(forest).select(arrays.count(0, forest.tree_count))
    stuck, of_species = gather(stuck, whole.species), gather(components.of_species, whole.species)
    problems = whole.restrict(smallest_stuck_sets(stuck, of_species))
    by_component = Groups(gather(components.of_tree, problems.trees), components.count)
    selector = Selector(problems.forest)
    return [
        problems.select(trees, selector)
        for trees in map(by_component.of, range(components.count))
        if trees
    ]


def find_witnesses(forest: Forest, stuck: Ints, components: Components) -> list[Witness]:
    """Both steps at once, for a caller that cannot wait until all components are solved."""
    firsts = map(first_witness, stuck_problems(forest, stuck, components))
    return [shrinking.minimised([first], 1 / shrinking.FAVOURED)[0] for first in firsts]


def first_witness(stuck: Witness) -> Witness:
    """What work in proportion to its size makes of a subproblem that BUILD cannot split."""
    needed = spanning_trees(stuck.forest, arrays.count(0, stuck.forest.tree_count))
    needed = spanning_trees(stuck.forest, needed[::-1])[::-1]
    core = stuck.select(needed)
    pair_limit = PAIR_WORK_PER_NODE * stuck.forest.node_count
    direct = _direct_conflict(core, pair_limit)
    if direct is None and len(needed) < stuck.forest.tree_count:
        # The trees that hold the set together are the likeliest to contradict another.
        order = arrays.joined(needed, arrays.count(0, stuck.forest.tree_count))
        direct = _direct_conflict(stuck.select(order), pair_limit)
    return direct or shrinking.with_fewer_trees(core)


def _direct_conflict(problem: Witness, work_limit: int) -> Witness | None:
    found = Overlaps(problem.forest, problem.forest.tree_count).first_contradiction(work_limit)
    if found is None:
        return None
    pair = problem.select(arrays.ints_of(sorted(found[0], key=problem.trees.__getitem__)))
    species = {problem.species[s] for s in found[1]}
    return pair.restrict(arrays.ints_of(s in species for s in pair.species))._replace(minimal=True)
