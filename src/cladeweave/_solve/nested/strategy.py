"""The steps of solving for semi-labelled trees, whose supertree has every name once."""

from __future__ import annotations

from array import array
from itertools import accumulate

from cladeweave._base import progress
from cladeweave._base.errors import VerificationError
from cladeweave._base.policies import Policy
from cladeweave._build.buildst.engine import build_nested
from cladeweave._build.buildst.expansion import higher_taxa
from cladeweave._solve.nested.reduction import (
    Guards,
    Memberships,
    outermost_first,
    place_names,
    under_one_root,
)
from cladeweave._solve.nested.witnesses import first_witnesses
from cladeweave._solve.placement.lowest import lowest_tree
from cladeweave._solve.policies.interface import Choice, Options
from cladeweave._solve.strategy import Incompatible, Parts, Strategy
from cladeweave._trees import arrays
from cladeweave._trees.arrays import gather
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile, in_input_order
from cladeweave._trees.reshape import restrict_to_species
from cladeweave._trees.semi_labelled import attach_names, prune
from cladeweave._trees.verify import verify_displays


class NestedStrategy(Strategy):
    def test(self, trees: Profile, components: Components) -> Forest | Incompatible:
        if (tree := named_tree(trees.forest, trees.names)) is not None:
            return tree
        witnesses = first_witnesses(trees.forest, components)
        in_conflict = sorted(components.of_tree[witness.trees[0]] for witness in witnesses)
        return Incompatible(in_conflict, lambda: witnesses, 0)

    def settles_together(self, policy: Policy) -> bool:
        return False

    def choose(self, trees: Profile, policy: Policy, options: Options) -> Choice:
        from cladeweave._solve.nested.choosing import choose

        return choose(trees, policy, options)

    def assemble(self, trees: Profile, chosen: Parts, returns_kept: bool) -> tuple[Forest, Profile]:
        kept = in_input_order(chosen)
        return tree_of_kept(kept.forest, trees.names), kept

    def join(self, subtrees: Forest) -> Forest:
        return _dissolve_tops(under_one_root(subtrees))

    def verify(self, tree: Forest, forest: Forest) -> None:
        verify_ancestry(tree, forest)


def named_tree(forest: Forest, names: list[str]) -> Forest | None:
    """BuildNT's tree, with each taxon moved down to its members' common ancestor; or None."""
    built = build_nested(forest).tree
    if built is None:
        return None
    is_taxon = higher_taxa(forest)
    tree = restrict_to_species(built, arrays.where(is_taxon, 0))
    taxa = outermost_first(built, is_taxon, names)
    places = place_names(tree, Memberships(forest), taxa)
    tree, _ = attach_names(tree, gather(places, taxa), taxa, forest.species_count)
    if built.parent.count(0) > 1:
        tree = _dissolve_tops(tree)
    progress.report("verifying the supertree")
    verify_ancestry(tree, forest)
    return tree


def tree_of_kept(kept: Forest, names: list[str]) -> Forest:
    tree = named_tree(kept, names)
    if tree is None:
        raise VerificationError("the clades and taxa that were kept are incompatible")
    return tree


def verify_ancestry(tree: Forest, forest: Forest) -> None:
    """Raise unless `tree` has every name once and ancestrally displays the forest."""
    is_taxon = higher_taxa(tree)
    if is_taxon != higher_taxa(forest):
        raise VerificationError("the supertree does not have the higher taxa of the input")
    guards = Guards(is_taxon)
    verify_displays(guards.add_to(tree)[0], guards.add_to(forest)[0])


def _dissolve_tops(tree: Forest) -> Forest:
    """The top of a component is a clade only if it has a name."""
    below_a_top = arrays.where_not(tree.parent, 0)
    return prune(tree, arrays.ints(tree.node_count, 1), below_a_top)[0]


def lowest_named_tree(kept: Profile, names: list[str]) -> Forest:
    """`placement=lowest` for compatible semi-labelled trees, by way of their guards."""
    forest, is_taxon = kept.forest, higher_taxa(kept.forest)
    guards = Guards(is_taxon)
    guarded, positions = guards.add_to(forest)
    # The nodes that stand for a named node follow its first, and are as high as it is.
    is_first = arrays.ints(guarded.node_count, 0)
    arrays.mark(is_first, positions)
    origins = array("i", accumulate(is_first, initial=-1))[1:]
    built = lowest_tree(kept.reshaped(guarded, origins))
    is_species = arrays.where(is_taxon, 0) + arrays.ints(guarded.species_count - len(is_taxon), 0)
    tree = restrict_to_species(built, is_species)
    tree = Forest(tree.start, tree.parent, tree.species, len(is_taxon))
    # A taxon's own leaf may have sunk among its members, but its guard is above them all.
    taxon_of_guard = arrays.ints(len(is_taxon), -1) + guards.name_of[len(is_taxon) :]
    by_guards = Forest(
        built.start, built.parent, gather(taxon_of_guard, built.species), len(is_taxon)
    )
    taxa = outermost_first(by_guards, is_taxon, names)
    places = place_names(tree, Memberships(forest), taxa)
    tree = attach_names(tree, gather(places, taxa), taxa, forest.species_count)[0]
    verify_ancestry(tree, forest)
    return tree
