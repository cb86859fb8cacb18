"""Forced clades of any tree that displays the kept input."""

from __future__ import annotations

from cladeweave._evidence.clade_trees import count_trees
from cladeweave._evidence.forced.search import Search
from cladeweave._evidence.forced.sides import Restrictions
from cladeweave._solve.strategy import build_verified
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import concatenate, contract

YES, NO, NOT_KNOWN = 1, 0, -1
WORK, WORK_PER_NODE = 30_000_000, 10


def forced_clades(inputs: list[Forest], tree: Forest, restrictions: Restrictions) -> Ints:
    """`YES`, `NO` or `NOT_KNOWN` for each node. `restrictions` has seen all the inputs."""
    work_limit = WORK + WORK_PER_NODE * sum(forest.node_count for forest in inputs)
    if restrictions.is_build_tree():
        return _search(tree, restrictions, work_limit)
    everything = concatenate(inputs, tree.species_count)
    kept = contract(everything, arrays.where(Concordance(everything, tree).verdicts, 1))[0]
    built = build_verified(kept)
    restrictions = Restrictions(built)
    Concordance(kept, built, [restrictions])
    return carry_over(_search(built, restrictions, work_limit), built, tree)


def _search(built: Forest, restrictions: Restrictions, work_limit: int) -> Ints:
    if restrictions.is_binary:
        return arrays.ints(built.node_count, YES)
    return Search(built, restrictions, work_limit).forced


def carry_over(forced: Ints, source: Forest, target: Forest) -> Ints:
    """The answers for the clades of `target`, on the species that the two trees share."""
    result = arrays.ints(target.node_count, NO)
    for answer in (NOT_KNOWN, YES):
        some = contract(source, arrays.where(forced, answer))[0]
        held = count_trees(target, Concordance(some, target).reference_verdicts.to_array(), 1)
        for node, count in enumerate(held):
            if count:
                result[node] = answer
    return result
