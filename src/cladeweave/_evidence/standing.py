"""A word for how far each clade can be trusted."""

from __future__ import annotations

from cladeweave._quartets.posterior import WELL_SUPPORTED
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals

FIRM, CONTESTED, UNTESTED = range(3)
STANDINGS = ("firm", "contested", "untested")


def standings(decisive_trees: Ints, trees_against: Ints) -> Ints:
    """An index into `STANDINGS` for each node. A firm clade wins by two to one at least."""
    result = arrays.ints(len(decisive_trees), UNTESTED)
    standing = arrays.view(result)
    decisive, against = arrays.view(decisive_trees), arrays.view(trees_against)
    for node in range(len(standing)):
        if decisive[node] < 2 * against[node]:
            standing[node] = CONTESTED
        elif decisive[node]:
            standing[node] = FIRM
    return result


def by_posterior(posteriors: Reals) -> Ints:
    """Genes disagree even with a true species tree, so their number is no guide there."""
    result = arrays.ints(len(posteriors), UNTESTED)
    for node, posterior in enumerate(posteriors):
        if posterior == posterior:
            result[node] = FIRM if posterior >= WELL_SUPPORTED else CONTESTED
    return result
