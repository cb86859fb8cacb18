"""What each clade rests on: the input alone, or the rule that chose among the trees that fit it."""

from __future__ import annotations

from array import array
from itertools import accumulate, compress
from operator import eq, sub

from cladeweave._evidence.forced.clades import NOT_KNOWN, YES
from cladeweave._solve.lengths.result import UNKNOWN
from cladeweave._solve.merge.merged import Merged
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import restrict_to_species
from cladeweave._trees.sentinels import HELD

INPUT, HIGHEST, SHAPE, AGES, LENGTHS, BY_POLICY, RELATIVES, BACKBONE = range(8)


def rules_of(merged: Merged) -> tuple[str, ...]:
    """The words for those numbers."""
    own = merged.derivation.account.rule
    return "input", "highest", "shape", "ages", "lengths", own, "relatives", "backbone"


def chosen_by(merged: Merged, forced: Ints, holders: Ints) -> Ints:
    """The rule for each node, or -1 where it is not known whether it is forced."""
    settings, tree, fit = merged.collection.settings, merged.final.tree, merged.final.lengths
    rule = SHAPE if settings.places_lowest else HIGHEST
    if merged.derivation.account.rule:
        rule = BY_POLICY
    result = arrays.ints(tree.node_count, rule)
    if highest := merged.derivation.highest:
        is_added = arrays.where_not(Concordance(tree, highest).verdicts, HELD)
        arrays.mark(result, arrays.marked(is_added), SHAPE)
    if rule == SHAPE and fit and merged.derivation.by_lengths:
        if fit.kind == "ages":
            dating_trees = map(min, fit.trees, gather(fit.trees, tree.parent))
            result = array("i", (AGES if trees > 0 else SHAPE for trees in dating_trees))
        else:
            result = array("i", (SHAPE if basis == UNKNOWN else LENGTHS for basis in fit.basis))
    for node in _clades_of_added_species(merged) if merged.final.placed_by else ():
        result[node] = RELATIVES
    for answer, choice in ((YES, INPUT), (NOT_KNOWN, -1)):
        arrays.mark(result, arrays.indices_of(forced, answer), choice)
    if constrained := merged.derivation.constrained:
        for node in constrained.nodes_in(tree):
            result[node] = result[node] if holders[node] else BACKBONE
    return result


def input_clades_among(forest: Forest, tree: Forest) -> Ints:
    """1 for each node of `tree` that has, of the trees' species, just those of an input node."""
    uses = arrays.tally(tree.species, max(tree.species_count, forest.species_count))
    shared = restrict_to_species(forest, uses)
    is_in_trees = arrays.ints_of(0 <= own < forest.species_count for own in tree.species)
    size = array("i", accumulate(is_in_trees, initial=0))
    image, result = images(shared, tree), arrays.ints(tree.node_count, 0)
    spanned = map(sub, gather(size, gather(tree.subtree_ends(), image)), gather(size, image))
    arrays.mark(result, array("i", compress(image, map(eq, spanned, shared.leaves_below()))))
    return result


def _clades_of_added_species(merged: Merged) -> list[int]:
    """Those with at most one child that has species of the trees."""
    tree, in_trees = merged.final.tree, len(merged.collection.components.of_species)
    children = [2 * (0 <= species < in_trees) for species in tree.species]
    for node in range(tree.node_count - 1, 0, -1):
        children[tree.parent[node]] += children[node] > 0
    return [node for node, count in enumerate(children) if count < 2]
