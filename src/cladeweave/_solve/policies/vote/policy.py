"""The policy `vote`: clades in the order of the evidence for them, and each against its rivals."""

from __future__ import annotations

from cladeweave._base.remarks import Remark
from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._solve.policies.interface import Account, Choice, Options, Procedures
from cladeweave._solve.policies.vote.canonical import canonical_form
from cladeweave._solve.policies.vote.draft import Draft, draft_order
from cladeweave._solve.policies.vote.margins import (
    Votes,
    clade_values,
    plain_votes,
    weighted_votes,
)
from cladeweave._solve.policies.vote.rivals import Settled, settle_rivals
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, joined
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import whole_root_edges

_SAMPLED = (
    "too many trees overlap to compare every pair, so the first draft of the supertree came from "
    "a fixed, fair draw of them. Every tree then voted between each clade and its nearest rivals; "
    "a rival further off could have been missed. The counts in clades.tsv are exact."
)
_GUIDED = (
    "the trees overlap too little to vote on most clades, so a guide tree, made by cuts through "
    "all of them at once, chose among those. Trust the large groups more than the small ones."
)
_UNGUIDED = (
    "the trees overlap too little to vote on most clades, and no guide tree was found within the "
    "work limit, so the supertree may be little better than chance. Add a tree that spans the "
    "others, or a taxonomy."
)
_UNFINISHED = (
    "the votes between clades and their nearest rivals reached their work limit, so a few clades "
    "may have a stronger rival. Compare decisive with rival_trees in clades.tsv."
)
_TAKEN = "Their clades were taken {}, and each was kept if compatible with those before."
_BY_MEAN = (
    "by their mean vote, in which each tree for a clade counted by its {} and each tree against "
    "it as 0"
)
_METHODS = {
    "none": _TAKEN.format(
        "by the margin of trees for and against them, after any that a majority held"
    ),
    "support": _TAKEN.format(_BY_MEAN.format("support")),
    "length": _TAKEN.format(_BY_MEAN.format("branch length")),
    "sampled": "That order was estimated from a fixed sample of the trees.",
    "guided": "As the trees overlap little, the clades of a guide tree, made by recursive "
    "spectral cuts (after Semple & Steel 2000 and McArthur et al. 2024), went before all that had "
    "no clear lead.",
    "rivals": "A clade then gave way to a nearest-neighbour rival if that had the greater vote.",
    "weights": "Trees voted with their given weights.",
}


def choose(trees: Profile, options: Options) -> Choice:
    votes, species = _votes(trees, options)
    forest, count = votes.forest, trees.forest.species_count
    draft = draft_order(votes)
    if forest.tree_count == 2 and not draft.is_sampled:  # no third tree can have tipped a choice
        tree = greedy_tree(forest, draft.order)
        return Choice(tree.relabel(species, count), Account(_steps(trees, votes, options, None)))

    first_tree = _first_tree(forest, draft)
    settled = settle_rivals(votes, first_tree, draft.is_sampled)
    all_were_tried = not draft.is_sampled and not draft.guided
    if settled.is_only_tree or (settled.tree is first_tree and all_were_tried):
        tree = settled.tree
    else:
        tree = greedy_tree(forest, _final_order(forest, draft, settled), len(settled.displayed))
    account = Account(_steps(trees, votes, options, draft), _warnings(draft, settled))
    return Choice(tree.relabel(species, count), account)


def order(trees: Profile, options: Options) -> tuple[Ints, Choice]:
    votes, species = _votes(trees, options)
    forest = votes.forest
    draft = draft_order(votes)
    settled = settle_rivals(votes, _first_tree(forest, draft), draft.is_sampled)
    distinct = forest.relabel(species, trees.forest.species_count)
    account = Account(_steps(trees, votes, options, draft), _warnings(draft, settled))
    return _final_order(forest, draft, settled), Choice(distinct, account)


PROCEDURES = Procedures(choose, _METHODS, order)


def _first_tree(forest: Forest, draft: Draft) -> Forest:
    return greedy_tree(forest, draft.order[: draft.guided or None])


def _final_order(forest: Forest, draft: Draft, settled: Settled) -> Ints:
    return joined(settled.displayed, draft.order + forest.clades())


def _votes(trees: Profile, options: Options) -> tuple[Votes, Ints]:
    """Those of the distinct trees, and the old number of each of their species."""
    forest, are_lengths = trees.forest, options.clade_weights == "length"
    given = trees.support if options.clade_weights == "support" else arrays.reals(0, 0)
    if are_lengths and trees.lengths:
        given = whole_root_edges(forest, trees.lengths, trees.roots)
    values = given and clade_values(forest, given, are_lengths)
    if max(values, default=-1) < 0:  # no clade has one
        values = arrays.reals(0, 0)
    forest, species, weights, values = canonical_form(forest, trees.names, trees.weights, values)
    if values:
        return weighted_votes(forest, weights, values, are_lengths), species
    return plain_votes(forest, weights), species


def _steps(trees: Profile, votes: Votes, options: Options, draft: Draft | None) -> tuple[str, ...]:
    applies = {
        "sampled": draft and draft.is_sampled,
        "guided": draft and draft.guided,
        "rivals": draft,
        "weights": trees.has_given_weights,
    }
    return ("none" if votes.is_plain else options.clade_weights, *filter(applies.get, applies))


def _warnings(draft: Draft, settled: Settled) -> tuple[Remark, ...]:
    applies = {
        _SAMPLED: draft.is_sampled,
        _GUIDED: draft.guided > 0,
        _UNGUIDED: draft.is_scattered and not draft.guided,
        _UNFINISHED: not settled.is_finished,
    }
    return tuple(Remark("warning", text, {}, "tree") for text in filter(applies.get, applies))
