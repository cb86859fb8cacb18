"""Minimal proofs that semi-labelled trees are not ancestrally compatible."""

from __future__ import annotations

from array import array

from cladeweave._base.errors import VerificationError
from cladeweave._build.buildst.engine import build, build_nested
from cladeweave._build.buildst.expansion import higher_taxa
from cladeweave._build.witness.search import first_witness, stuck_problems
from cladeweave._build.witness.shrinking import CALL_OVERHEAD, FAVOURED, SHARED_WORK, Shrinker
from cladeweave._build.witness.stuck_sets import smallest_stuck_sets
from cladeweave._build.witness.witness import Witness
from cladeweave._solve.nested.reduction import Guards
from cladeweave._trees import arrays
from cladeweave._trees.arrays import gather
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector
from cladeweave._trees.semi_labelled import restrict_to_names
from cladeweave._trees.verify import verify_witness

# Every conflict may have this many trials, which is enough for one on three names.
OWN_TRIALS = 30


def first_witnesses(forest: Forest, components: Components) -> list[Witness]:
    """One for each incompatible component, in which `species` numbers taxa too. All are checked."""
    guards = Guards(higher_taxa(forest))
    guarded, _ = guards.add_to(forest)
    outcome = build(guarded)
    if outcome.tree is not None:
        raise VerificationError("two tests of ancestral compatibility disagree")
    of_leaf = gather(components.of_species, guards.name_of)
    with_guards = Components(components.of_tree, of_leaf, components.count)
    whole, selector, witnesses = Witness.whole(forest), Selector(forest), []
    for found in map(first_witness, stuck_problems(guarded, outcome.stuck, with_guards)):
        chosen = whole.select(found.trees, selector)
        others = set(chosen.species).difference(gather(guards.name_of, found.species))
        witnesses.append(_without(chosen, others, by_trees=False))
        _verify(witnesses[-1], guarded, guards)
    return witnesses


def minimised(witnesses: list[Witness]) -> list[Witness]:
    """Give all those of a run, in a fixed order: the first have first call on the shared work."""
    left, result = SHARED_WORK, []
    for witness in witnesses:
        own_work = OWN_TRIALS * (witness.forest.node_count + CALL_OVERHEAD)
        granted = min(left, SHARED_WORK // min(len(witnesses), FAVOURED))
        shrinker = _NestedShrinker(Witness.whole(witness.forest), own_work + granted)
        small = shrinker.run()
        left -= max(0, shrinker.work - own_work)
        guards = Guards(higher_taxa(witness.forest))
        _verify(small, guards.add_to(witness.forest)[0], guards)
        trees, species = gather(witness.trees, small.trees), gather(witness.species, small.species)
        result.append(small._replace(trees=trees, species=species))
    return result


class _NestedShrinker(Shrinker):
    def _try_without(self, dropped: set[int], by_trees: bool, limit: int) -> bool:
        cost = self.conflict.forest.node_count + CALL_OVERHEAD
        if self.work + cost > limit:
            return False
        self.work += cost
        trial = _without(self.conflict, dropped, by_trees)
        if trial.trees and build_nested(trial.forest).tree is None:
            self.conflict = trial
        return True


def _without(witness: Witness, dropped: set[int], by_trees: bool) -> Witness:
    """Even a star of two names says something, namely that neither holds the other."""
    if by_trees:
        return witness.select(arrays.marked(array("i", (t not in dropped for t in witness.trees))))
    wanted = array("i", (name not in dropped for name in witness.species))
    forest = restrict_to_names(witness.forest, wanted)
    says_something = array("i", (size > 1 for size in forest.tree_sizes()))
    return witness._replace(forest=forest).select(arrays.marked(says_something))


def _verify(witness: Witness, guarded: Forest, guards: Guards) -> None:
    """With guards, the witness must hold an ordinary one."""
    renumbered = witness.forest.relabel(witness.species, len(guards.of_name))
    forest, leaves = Selector(guards.add_to(renumbered)[0]).take(
        arrays.count(0, len(witness.trees))
    )
    stuck = smallest_stuck_sets(build(forest).stuck, arrays.ints(len(leaves), 0))
    core = Witness(forest, witness.trees, leaves).restrict(stuck)
    verify_witness(guarded, core.trees, core.forest, core.species)
