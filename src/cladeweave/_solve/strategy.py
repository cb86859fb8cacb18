"""The steps of solving that depend on what the trees are. These are for trees on species."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cladeweave._base import progress
from cladeweave._base.errors import VerificationError
from cladeweave._base.policies import Policy
from cladeweave._build.buildst.engine import build
from cladeweave._build.witness.search import Witness, first_witness, stuck_problems
from cladeweave._solve.policies.interface import Choice, Options, procedures
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.components import Components, join_roots
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import concatenate
from cladeweave._trees.verify import is_tree_on_all_species, verify_displays, verify_witness

Parts = Sequence[tuple[Ints, Profile]]
"""Some trees of a profile by their numbers, each time with what was kept of them."""


class Incompatible(NamedTuple):
    components: list[int]
    prove: Callable[[], list[Witness]]
    """Gives a checked witness for each of those components."""
    proof_nodes: int
    """The size of what `prove` has to search."""


class Strategy:
    """Every tree that a method returns has passed an independent check."""

    def test(self, trees: Profile, components: Components) -> Forest | Incompatible:
        forest = trees.forest
        outcome = build(forest)
        if (tree := outcome.tree) is not None:
            del outcome
            progress.report("verifying the supertree")
            self.verify(tree, forest)
            return tree
        stuck = stuck_problems(forest, outcome.stuck, components)

        def prove() -> list[Witness]:
            witnesses = []
            for done, part in enumerate(stuck):
                progress.report("proving conflicts, components", done, len(stuck))
                witnesses.append(witness := first_witness(part))
                verify_witness(forest, witness.trees, witness.forest, witness.species)
            return witnesses

        in_conflict = [components.of_tree[part.trees[0]] for part in stuck]
        return Incompatible(in_conflict, prove, sum(part.forest.node_count for part in stuck))

    def settles_together(self, policy: Policy) -> bool:
        """Rank treats each clade alike, whatever else is in its component."""
        return policy.follows_rank

    def choose(self, trees: Profile, policy: Policy, options: Options) -> Choice:
        return procedures(policy).choose(trees, options)

    def assemble(
        self, trees: Profile, chosen: Parts, returns_kept: bool
    ) -> tuple[Forest, Profile | None]:
        """The supertree from the choices, and what it keeps of the trees if that is asked for."""
        forests = [part.forest for _, part in chosen]
        tree = build_verified(concatenate(forests, trees.forest.species_count))
        return tree, displayed_clades(trees, tree) if returns_kept else None

    def join(self, subtrees: Forest) -> Forest:
        tree = join_roots(subtrees)
        if not is_tree_on_all_species(tree):
            raise VerificationError("the supertree does not hold every species exactly once")
        return tree

    def verify(self, tree: Forest, forest: Forest) -> None:
        verify_displays(tree, forest)


def build_verified(kept: Forest) -> Forest:
    """BUILD's tree for trees that are known to be compatible."""
    if is_tree_on_all_species(kept):
        return kept
    tree = build(kept).tree
    if tree is None:
        raise VerificationError("the clades that were kept are incompatible")
    verify_displays(tree, kept)
    return tree


def displayed_clades(trees: Profile, supertree: Forest) -> Profile:
    """The trees with only the clades that the supertree displays."""
    keep = arrays.where(Concordance(trees.forest, supertree).verdicts, 1)
    arrays.mark(keep, arrays.marked(arrays.where_not(trees.forest.species, -1)))
    return Profile(trees.forest, trees.lengths).restricted(keep)
