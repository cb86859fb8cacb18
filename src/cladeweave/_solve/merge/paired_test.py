"""Whether the sources reject a given tree, in favour of the one that they give by themselves.

Two clades that contradict each other cut the species into four parts. Each source prefers the one
clade or the other, by its quartets across those parts, and a sign test compares the two counts.
The rival was chosen to fit these very sources, so p is multiplied by the number of rivals that
the free tree could have had: two for each of its clades.
"""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.remarks import Log
from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.counter import QuartetCounter
from cladeweave._quartets.genes import genes_as_given
from cladeweave._quartets.lineup import Lineup, Part
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import ESTIMATED, Profile
from cladeweave._trees.reshape import restrict

REJECTED, LEAST_P = 0.05, 1e-300
WORK = 50_000_000
"""For all pairs of clades together, in trees and species."""


class Dispute(NamedTuple):
    p: float
    sources_for: int
    sources_against: int

    def worst_first(self) -> tuple[float, int, int]:
        return self.p, self.sources_for - self.sources_against, self.sources_for


class PairedTest(NamedTuple):
    disputes: dict[int, Dispute]
    """For each node of the given tree that the free tree contradicts, with its strongest rival."""
    untested_pairs: int = 0

    @property
    def p(self) -> float:
        return min((dispute.p for dispute in self.disputes.values()), default=1.0)


def paired_test(trees: Profile, given: Forest, free: Forest) -> PairedTest:
    count = max(given.species_count, free.species_count)
    in_trees, in_given, in_free = (
        arrays.tally(forest.species, count) for forest in (trees.forest, given, free)
    )
    is_shared = arrays.ints_of(map(min, in_trees, in_given, in_free))
    (given, origins), (free, _) = (restrict(t, gather(is_shared, t.species)) for t in (given, free))
    if not given.node_count:
        return PairedTest({})
    ours, theirs = Concordance(given, free), Concordance(free, given)
    one_way, other_way = ours.contradictions.to_array(), theirs.contradictions.to_array()
    pairs = sorted(
        {*zip(one_way[::5], one_way[1::5], strict=True)}
        | {*zip(other_way[1::5], other_way[::5], strict=True)}
    )
    if not pairs:
        return PairedTest({})
    step = 1 + len(pairs) * (trees.forest.tree_count + count) // WORK
    votes = _Votes(trees.restricted_to_species(is_shared), given, count)
    rivals = 2 * len(free.clades())
    ends, disputes = (given.subtree_ends(), free.subtree_ends()), dict[int, Dispute]()
    for clade, rival in pairs[::step]:
        found = votes.between(
            given.species[clade : ends[0][clade]], free.species[rival : ends[1][rival]]
        )
        found = found._replace(p=min(1.0, max(LEAST_P, rivals * found.p)))
        known = disputes.setdefault(origins[clade], found)
        disputes[origins[clade]] = min(known, found, key=Dispute.worst_first)
    return PairedTest(disputes, len(pairs) - len(pairs[::step]))


class _Votes:
    """A tree's own root counts as a species outside both clades."""

    def __init__(self, trees: Profile, given: Forest, count: int) -> None:
        forest = (trees.samples or trees).forest
        genes, used = genes_as_given(Profile(forest), arrays.count(0, count))
        rooted = arrays.where_not(gather(trees.roots, used), ESTIMATED)
        self.lineup = Lineup(
            arrays.joined(
                arrays.ints_of(own for own in given.species if own >= 0), arrays.count(0, count)
            )
        )
        self.counter = QuartetCounter(BinaryGenes(genes._replace(rooted=rooted)), self.lineup)
        self.source = gather(trees.source or trees.read_as, used)
        self.weight = arrays.gather_reals(trees.weights or arrays.reals(len(trees.roots), 1), used)

    def between(self, clade: Ints, rival: Ints) -> Dispute:
        """Each is the `species` of a subtree's nodes."""
        import numpy as np
        from numpy.typing import NDArray
        from scipy.special import bdtr

        places = self.lineup.places
        one, other = (
            np.asarray(arrays.tally(gather(places, own), len(places)), bool)
            for own in (clade, rival)
        )

        def part(members: NDArray[np.bool_]) -> Part:
            return Part(np.flatnonzero(np.diff(members, prepend=False, append=False)).tolist())

        parts = part(one & other), part(one & ~other), part(other & ~one), part(~(one | other))
        quartets = np.reshape(self.counter.by_gene(parts), (-1, 3))
        totals = quartets.sum(axis=1).clip(min=1e-300)
        leads = np.bincount(self.source, (quartets[:, 0] - quartets[:, 1]) / totals * self.weight)
        rounding = 1e-5 * np.bincount(self.source, self.weight)
        held, against = int((leads > rounding).sum()), int((leads < -rounding).sum())
        return Dispute(float(bdtr(held, held + against, 0.5)), held, against)


def tell_of_test(test: PairedTest, role: str, log: Log) -> None:
    if test.p < REJECTED:
        worst = min(test.disputes.values(), key=Dispute.worst_first)
        log.warn(
            "the sources reject the {role} (p = {p:.2g}). Against one of its clades, {against:,} "
            "prefer a rival, and {held:,} the clade.",
            role=role, p=test.p, against=worst.sources_against, held=worst.sources_for,
        )  # fmt: skip
    elif test.disputes:
        log.note(
            "the trees alone contradict {clades:clade} of the {role}, but do not reject it "
            "(p = {p:.2g}).",
            clades=len(test.disputes), role=role, p=test.p,
        )  # fmt: skip
    if test.untested_pairs:
        log.note(
            "a work limit left {pairs:pair} of conflicting clades out of the test of the {role}, "
            "so its p may be too high.",
            pairs=test.untested_pairs,
            role=role,
        )
