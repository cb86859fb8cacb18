"""The order in which the clades make a first tree.

To compute all margins, every two trees that overlap must be compared, and that takes quadratic
time. The work is counted in pairs of leaves of the same species. Its limit is 10^7 pairs, or 16 for
each leaf if that is more. Beyond the limit, the draft is made in a cheaper way.

- If all trees have the same species, as in a posterior sample, the clades go by the exact weight of
  the trees that hold them. That is the greedy consensus.
- Otherwise the margins are computed on a fixed, fair sample of the trees, and a warning says so.
  The sample has every species and every tree of great weight.

The sample only makes the draft. All trees still vote between the nearest rivals. A tree that holds
none of the three rivals as a whole clade then votes too, by its triplets among two species of each
group. A more distant rival that the sample missed can stay missed.

A guide is made if there are at least 100 species, and the clades that no other tree judges are both
half of all clades and twice as many as the species. The clades are then taken in this order:

1. the majority clades;
2. those whose margin is more than twice the median weight of a tree;
3. those that the guide displays, unless their margin is negative;
4. the rest, by their margin.

A guide tree and its four steps use only the weights of whole trees. `clade_weights` orders the
clades within each step, and counts in the votes between nearest rivals.
"""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from cladeweave._solve.policies.vote.guide import Guide
from cladeweave._solve.policies.vote.margins import (
    MarginCount,
    Votes,
    above,
    count_equal_clades,
    draw_trees,
    matches,
    order_by_margin,
    trees_on_leading_species,
    trees_per_species,
)
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, gather, joined, marked
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.comparison import Concordance

# Comparing all pairs of trees costs a match for every two leaves of one species.
MATCHES, MATCHES_PER_LEAF = 10_000_000, 16
SAMPLE_MATCHES, SAMPLE_MATCHES_PER_LEAF = 3_000_000, 2
# Where most clades are unjudged and outnumber the species, early errors would shut out the rest.
GUIDE_SPECIES, UNJUDGED_SHARE, UNJUDGED_PER_SPECIES = 100, 0.5, 2
GUIDE_WORK_PER_LEAF = 1000
FIRM_LEAD = 2  # in trees of the median weight; two trees may well share an error


class Draft(NamedTuple):
    order: Ints
    """Clades, the best first. It may leave out some that an earlier one repeats."""
    is_sampled: bool
    """If so, it has only the clades of some trees."""
    is_scattered: bool = False
    """Whether the margins leave far more clades to chance than one tree has room for."""
    guided: int = 0
    """If a guide tree chose among them, so many clades are enough for the first tree."""


def draft_order(votes: Votes) -> Draft:
    """With plain votes, first those that trees on the same species hold with a majority."""
    forest = votes.forest
    codes = clade_codes(forest)
    leading = trees_on_leading_species(votes, codes)
    majority = arrays.ints(0, 0)
    uses = Counter(arrays.tally(forest.species, forest.species_count))
    leaves = forest.leaf_count()
    is_affordable = matches(uses, max(uses)) <= max(MATCHES, MATCHES_PER_LEAF * leaves)
    if leading:
        distinct, totals = count_equal_clades(votes, codes, leading)
        if len(leading) == forest.tree_count and not is_affordable:
            return Draft(order_by_margin(forest.leaves_below(), distinct, totals), False)
        if votes.is_plain:
            majority = above(distinct, totals, sum(votes.weights) / 2)
        del distinct, totals
    del codes
    if is_affordable:
        voters, nodes, window = votes, arrays.count(0, forest.node_count), forest.tree_count
    else:
        limit = max(SAMPLE_MATCHES, SAMPLE_MATCHES_PER_LEAF * leaves)
        per_species = trees_per_species(uses, limit)
        voters, nodes = votes.take(*draw_trees(forest, votes.weights, per_species))
        # Trees drawn for a rare species bring common ones too, whose matches the window limits.
        window = 2 * per_species
    count, clades = MarginCount(voters, window), voters.forest.clades()
    is_scattered = _is_scattered(votes, count)
    guide = (
        Guide(forest, votes.weights).tree(GUIDE_WORK_PER_LEAF * leaves) if is_scattered else None
    )
    if guide is None:
        order = order_by_margin(voters.forest.leaves_below(), clades, count.margins())
        return Draft(joined(majority, gather(nodes, order)), not is_affordable, is_scattered)

    # A clade that spans little of the guide disturbs little of it, and is the quickest to try.
    spans = gather(guide.leaves_below(), images(forest, guide))
    order = order_by_margin(gather(spans, nodes), clades, count.margins())
    weights = sorted(filter(None, voters.weights))
    is_firm = count.leads_above(FIRM_LEAD * weights[len(weights) // 2])
    firm = gather(nodes, gather(order, marked(gather(is_firm, order))))
    is_chosen = arrays.where(Concordance(forest, guide).verdicts, 1)
    for node in gather(nodes, count.outvoted()):
        is_chosen[node] = 0
    first = joined(majority, firm + order_by_margin(spans, marked(is_chosen), votes.of_clade))
    return Draft(joined(first, gather(nodes, order)), not is_affordable, True, len(first))


def _is_scattered(votes: Votes, count: MarginCount) -> bool:
    forest = votes.forest
    if forest.species_count < GUIDE_SPECIES or not any(votes.weights):
        return False
    unjudged = count.unjudged_share()
    return (
        unjudged >= UNJUDGED_SHARE
        and unjudged * len(forest.clades()) >= UNJUDGED_PER_SPECIES * forest.species_count
    )
