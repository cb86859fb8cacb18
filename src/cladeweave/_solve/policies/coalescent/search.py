"""From gene trees to a rooted species tree: start, climb, root, and lift what is undecided."""

from __future__ import annotations

from cladeweave._solve.policies.coalescent.climb import climb
from cladeweave._solve.policies.coalescent.noise import Noise
from cladeweave._solve.policies.coalescent.placing_root import best_root_edge, root_on_outgroup
from cladeweave._solve.policies.coalescent.quartets.binary_genes import BinaryGenes
from cladeweave._solve.policies.coalescent.quartets.edge_weights import (
    trust_by_support,
    weights_by_length,
)
from cladeweave._solve.policies.coalescent.quartets.genes import Genes
from cladeweave._solve.policies.coalescent.quartets.root_source import RootSource
from cladeweave._solve.policies.coalescent.quartets.tally import Tally
from cladeweave._solve.policies.coalescent.start import start_tree
from cladeweave._solve.policies.coalescent.undecided import lift_undecided
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest

_SCATTERED = (
    "the outgroup is not monophyletic in the species tree, which was rooted to keep the largest "
    "outgroup-free clade whole. A narrower outgroup may serve better."
)
_ROOT_OPEN = (
    "the trees that are rooted or hold the outgroup fit several roots of the species tree equally "
    "well, and the one shown is arbitrary among them. Set outgroup to species that more trees have."
)
_LIMITED = (
    "the genes overlap or agree so little that the search for the species tree reached its work "
    "limit. No nearest-neighbour interchange is worth making, but a wider move might be. Check "
    "the local posteriors in clades.tsv."
)


def species_tree(
    genes: Genes, source: RootSource, outgroup: Ints, roots_break_ties: bool
) -> tuple[Forest, tuple[str, ...]]:
    """The tree, and warnings."""
    count = genes.forest.species_count
    trusts, outer_factors = edge_weights(genes)
    tree = start_tree(genes, trusts, with_root=roots_break_ties)
    tally = Tally(BinaryGenes(genes, trusts, outer_factors, shared=True))
    noise = Noise(genes)
    warnings = [] if climb(tree, tally, noise) else [_LIMITED]
    if roots_break_ties:
        tree.remove_last_leaf()
    if source is RootSource.OUTGROUP:
        rooted = root_on_outgroup(tree.rooted_on(tree.edges()[0], count), outgroup)[0]
    else:
        rooted = tree.rooted_on(best_root_edge(tree, tally, count), count)
    rooted, root_is_open = lift_undecided(rooted, tally, noise, source)
    if root_is_open and source is not RootSource.NONE:
        warnings.append(_ROOT_OPEN)
    if source is RootSource.OUTGROUP:
        # What was undecided may have been all that parted the outgroup.
        rooted, is_clade = root_on_outgroup(rooted, outgroup)
        if not is_clade:
            warnings.append(_SCATTERED)
    return rooted, tuple(warnings)


def edge_weights(genes: Genes) -> tuple[Reals, Reals]:
    """Each edge's trust and outer factor, from whichever values the genes have."""
    if genes.lengths:
        return weights_by_length(genes.forest, genes.lengths)
    ones = arrays.reals(genes.forest.node_count, 1)
    support = genes.support
    return trust_by_support(genes.forest, support) if support else ones, ones
