"""From gene trees to a rooted species tree: start, climb, root, and take out what does not hold."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cladeweave._base.remarks import Log
from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.lineup import Lineup
from cladeweave._quartets.tally import Counts, Tally
from cladeweave._solve.policies.coalescent.climb import climb
from cladeweave._solve.policies.coalescent.noise import EqualNoise, Noise
from cladeweave._solve.policies.coalescent.placing_root import best_root_edge, root_on_outgroup
from cladeweave._solve.policies.coalescent.problem import Problem, edge_weights
from cladeweave._solve.policies.coalescent.rejected import mend_rejected
from cladeweave._solve.policies.coalescent.undecided import lift_undecided
from cladeweave._solve.root_source import RootSource
from cladeweave._trees.arrays import Ints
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
    "contracted {edges:edge} of the species tree, since the genes reject each resolution that was "
    "tried there. They may be a mixture of two histories, as after hybridisation."
)
_LIMITED = (
    "the genes overlap or agree so little that the search for the species tree reached its work "
    "limit. No nearest-neighbour interchange is worth making, but a wider move might be. Check "
    "the local posteriors in clades.tsv."
)


class Found(NamedTuple):
    tree: Forest
    remarks: Log
    is_mended: bool = False


def scores(
    problem: Problem, lineup: Lineup, ahead: Mapping[str, Counts]
) -> Iterator[tuple[str, Tally, Noise]]:
    """Those to climb on, each from where the climb on the one before has ended."""
    genes = problem.genes
    for name in dict.fromkeys(["balanced", problem.quartet_weights]):
        is_balanced = name == "balanced"
        weighed = BinaryGenes(genes).weigh(*edge_weights(genes), is_balanced)
        tally = Tally(weighed, lineup, ahead=ahead.get(name))
        yield name, tally, Noise(genes) if is_balanced else EqualNoise(genes)


def peaks(problem: Problem, ahead: Mapping[str, Counts]) -> list[Found]:
    """A rooted tree for each score, without what the genes leave undecided."""
    count, source = problem.genes.forest.species_count, problem.source
    climbed, found = problem.start_tree(), []
    for _, tally, noise in scores(problem, climbed.lineup, ahead):
        log = Log()
        if not climb(climbed, tally, noise, climbed.joints()):
            log.warn(_LIMITED)
        tree = climbed.without_root() if climbed.leaf_count > count else climbed
        if source is RootSource.OUTGROUP:
            rooted = root_on_outgroup(tree.rooted_on(tree.edges()[0], count), problem.outgroup)[0]
        else:
            rooted = tree.rooted_on(best_root_edge(tree, tally), count)
        rooted, root_is_open = lift_undecided(rooted, tally, noise, source)
        if root_is_open and source is not RootSource.NONE:
            log.warn(_ROOT_OPEN)
        found.append(Found(rooted, log))
    return found


def mended(peak: Found, votes: Tally, outgroup: Ints | None) -> Found:
    tree, changed, contracted = mend_rejected(peak.tree, votes)
    log = Log(peak.remarks)
    if contracted:
        log.warn(_CONTRACTED, edges=contracted)
    if outgroup:
        # What was undecided may have been all that parted the outgroup.
        tree, is_clade = root_on_outgroup(tree, outgroup)
        if not is_clade:
            log.warn(_SCATTERED)
    return Found(tree, log, changed > 0)
