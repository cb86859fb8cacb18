"""From gene trees to a rooted species tree: start, climb, root, and take out what does not hold."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.wording import counted
from cladeweave._solve.policies.coalescent.climb import climb
from cladeweave._solve.policies.coalescent.noise import EqualNoise, Noise
from cladeweave._solve.policies.coalescent.placing_root import best_root_edge, root_on_outgroup
from cladeweave._solve.policies.coalescent.quartets.binary_genes import BinaryGenes
from cladeweave._solve.policies.coalescent.quartets.edge_weights import (
    trust_by_support,
    weights_by_length,
)
from cladeweave._solve.policies.coalescent.quartets.genes import Genes
from cladeweave._solve.policies.coalescent.quartets.root_source import RootSource
from cladeweave._solve.policies.coalescent.quartets.support import displayed_quartets
from cladeweave._solve.policies.coalescent.quartets.tally import Tally, votes_of
from cladeweave._solve.policies.coalescent.rejected import mend_rejected
from cladeweave._solve.policies.coalescent.start import start_tree
from cladeweave._solve.policies.coalescent.undecided import lift_undecided
from cladeweave._solve.policies.coalescent.unrooted import UnrootedTree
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
_CONTRACTED = (
    "contracted {} of the species tree, since the genes reject each resolution that was tried "
    "there. They may be a mixture of two histories, as after hybridisation."
)
_LIMITED = (
    "the genes overlap or agree so little that the search for the species tree reached its work "
    "limit. No nearest-neighbour interchange is worth making, but a wider move might be. Check "
    "the local posteriors in clades.tsv."
)


class Found(NamedTuple):
    tree: Forest
    warnings: tuple[str, ...]
    is_mended: bool


class Search:
    """`voters` are the same trees as `genes`, in the form in which support counts them."""

    def __init__(self, genes: Genes, voters: Genes, source: RootSource, outgroup: Ints) -> None:
        self.genes, self.voters, self.source, self.outgroup = genes, voters, source, outgroup
        self.votes = votes_of(voters)
        self.trusts, self.outer_factors = edge_weights(genes)

    def run(self, quartet_weights: str, roots_break_ties: bool) -> Found:
        genes = self.genes
        tree = start_tree(genes, self.trusts, with_root=roots_break_ties)
        balanced = self._from(tree, True, Noise(genes))
        if quartet_weights == "balanced":
            return balanced
        equal = self._from(tree, False, EqualNoise(genes))
        if genes.lengths or genes.support:
            return equal
        # Mending can leave the balanced tree on a higher peak than the climb found.
        return max(equal, balanced, key=lambda found: displayed_quartets(self.voters, found.tree))

    def _from(self, start: UnrootedTree, is_balanced: bool, noise: Noise) -> Found:
        """`start` is left where the climb ends."""
        count, source = self.genes.forest.species_count, self.source
        tally = Tally(BinaryGenes(self.genes, self.trusts, self.outer_factors, is_balanced))
        warnings = [] if climb(start, tally, noise) else [_LIMITED]
        tree = start.without_last_leaf() if start.leaf_count > count else start
        if source is RootSource.OUTGROUP:
            rooted = root_on_outgroup(tree.rooted_on(tree.edges()[0], count), self.outgroup)[0]
        else:
            rooted = tree.rooted_on(best_root_edge(tree, tally, count), count)
        rooted, root_is_open = lift_undecided(rooted, tally, noise, source)
        if root_is_open and source is not RootSource.NONE:
            warnings.append(_ROOT_OPEN)
        rooted, changed, contracted = mend_rejected(rooted, self.votes)
        if contracted:
            warnings.append(_CONTRACTED.format(counted(contracted, "edge")))
        if source is RootSource.OUTGROUP:
            # What was undecided may have been all that parted the outgroup.
            rooted, is_clade = root_on_outgroup(rooted, self.outgroup)
            if not is_clade:
                warnings.append(_SCATTERED)
        return Found(rooted, tuple(warnings), changed > 0)


def edge_weights(genes: Genes) -> tuple[Reals, Reals]:
    """Each edge's trust and outer factor, from whichever values the genes have."""
    if genes.lengths:
        return weights_by_length(genes.forest, genes.lengths)
    ones = arrays.reals(genes.forest.node_count, 1)
    support = genes.support
    return trust_by_support(genes.forest, support) if support else ones, ones
