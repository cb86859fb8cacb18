"""One component's genes, in the form in which the search takes them."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.errors import InputError
from cladeweave._quartets import limits
from cladeweave._quartets.binary_genes import (
    trust_by_support,
    weights_by_length,
)
from cladeweave._quartets.genes import Genes, canonical_genes
from cladeweave._quartets.lineup import Lineup
from cladeweave._solve.policies.coalescent.start import start_tree
from cladeweave._solve.policies.coalescent.unrooted import UnrootedTree, lineup_along
from cladeweave._solve.policies.interface import Options
from cladeweave._solve.root_source import (
    RootSource,
    given_roots,
    root_source,
)
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.profile import ESTIMATED, NO_REALS, Profile
from cladeweave._trees.reshape import name_ranks


class Problem(NamedTuple):
    """Species are numbered by the ranks of their names."""

    genes: Genes
    source: RootSource
    outgroup: Ints
    quartet_weights: str
    start: Ints
    """The tree that the climb starts from, as `UnrootedTree` takes it."""

    def lineup(self) -> Lineup:
        return lineup_along(self.start, self.genes.forest.species_count)

    def start_tree(self) -> UnrootedTree:
        return UnrootedTree(self.start, self.lineup())


def refuse_excess(trees: Profile) -> None:
    if excess := limits.excess((trees.samples or trees).forest):
        raise InputError(
            f"the trees that hold {min(trees.names)} are too large for on_conflict=coalescent: "
            f"they have {excess}. Use fewer genes or individuals, run each major clade on its own, "
            "or set on_conflict to vote."
        )


def problem_of(trees: Profile, options: Options, start: Ints | None = None) -> Problem:
    forest, lengths, support = (trees.samples or trees).edges
    given = given_roots(trees)
    source = root_source(trees.outgroup, given)
    # An arbitrary root goes where the genes have theirs, so that their clades can be compared.
    rooted = arrays.ints_of(source is RootSource.NONE or kind != ESTIMATED for kind in trees.roots)
    weighted = Profile(
        forest,
        lengths if options.clade_weights == "length" else NO_REALS,
        support if options.clade_weights == "support" else NO_REALS,
        weights=trees.weights,
        shares=trees.shares,
    )
    genes = canonical_genes(weighted, name_ranks(trees.names), rooted)
    outgroup = arrays.gather(trees.outgroup, by_rank(trees.names))
    # Roots on a single outgroup species say no more than its quartets do.
    roots_break_ties = any(given) or len(outgroup) - outgroup.count(-1) > 1
    start = start or start_tree(genes, edge_weights(genes)[0], roots_break_ties)
    return Problem(genes, source, outgroup, options.quartet_weights, start)


def by_rank(names: list[str]) -> Ints:
    ranks, species = name_ranks(names), arrays.ints(0, 0)
    species.extend(sorted(range(len(ranks)), key=ranks.__getitem__))
    return species


def edge_weights(genes: Genes) -> tuple[Reals, Reals]:
    """Each edge's trust and outer factor, from whichever values the genes have."""
    if genes.lengths:
        return weights_by_length(genes.forest, genes.lengths)
    ones = arrays.reals(genes.forest.node_count, 1)
    support = genes.support
    return trust_by_support(genes.forest, support) if support else ones, ones
