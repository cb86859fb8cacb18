"""The policy `coalescent`: the species tree that agrees best with the quartets of the genes."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._solve.policies.coalescent.lengths import species_tree_lengths
from cladeweave._solve.policies.coalescent.quartets import limits
from cladeweave._solve.policies.coalescent.quartets.gene_votes import gene_votes
from cladeweave._solve.policies.coalescent.quartets.genes import canonical_genes, voting_genes
from cladeweave._solve.policies.coalescent.quartets.root_source import (
    RootSource,
    given_roots,
    root_is_arbitrary,
    root_source,
)
from cladeweave._solve.policies.coalescent.quartets.support import quartet_score, quartet_support
from cladeweave._solve.policies.coalescent.search import Search
from cladeweave._solve.policies.interface import Choice, Options, Procedures
from cladeweave._trees import arrays
from cladeweave._trees.profile import ESTIMATED, NO_REALS, Profile
from cladeweave._trees.reshape import name_ranks

SPARSE, FEWEST_SPARSE = 1 / 3, 20

_SPARSE = (
    "a gene has on average less than a third of the species. On such sparse data, local posteriors "
    "are too high."
)
_USE_WEIGHTS = " Setting clade_weights to length or support usually gives a better tree."
_SEARCH = (
    "The species tree was estimated from their quartets, under the multispecies coalescent: a "
    "neighbour-joining tree of mean internode distances (Liu & Yu 2011) was improved by subtree "
    "pruning and regrafting, on {} quartet score of Mirarab et al. 2014."
)
_METHODS = {
    "balanced": _SEARCH.format("a weighted form of the"),
    "equal": _SEARCH.format("the"),
    "mended": "Edges with a local posterior below 0.05 were given the resolution that most genes "
    "favour.",
    "support": "Quartets were also weighted by support (after Zhang & Mirarab 2022).",
    "length": "Quartets were also weighted by branch length (after Zhang & Mirarab 2022).",
    "weights": "Trees counted by their given weights.",
}


def choose(trees: Profile, options: Options) -> Choice:
    forest, lengths, support = (trees.samples or trees).edges
    if excess := limits.excess(forest):
        raise InputError(
            f"the trees that hold {min(trees.names)} are too large for on_conflict=coalescent: "
            f"they have {excess}. Use fewer genes or individuals, run each major clade on its own, "
            "or set on_conflict to vote."
        )
    given = given_roots(trees)
    source = root_source(trees.outgroup, given)
    # An arbitrary root goes where the genes have theirs, so that their clades can be compared.
    rooted = arrays.ints(0, 0)
    rooted.extend(source is RootSource.NONE or kind != ESTIMATED for kind in trees.roots)
    voters = Profile(
        forest,
        lengths if options.clade_weights == "length" else NO_REALS,
        support if options.clade_weights == "support" else NO_REALS,
        weights=trees.weights,
    )
    ranks, by_rank = name_ranks(trees.names), arrays.ints(0, 0)
    by_rank.extend(sorted(range(len(ranks)), key=ranks.__getitem__))
    genes = canonical_genes(voters, ranks, rooted)
    outgroup = arrays.gather(trees.outgroup, by_rank)
    # Roots on a single outgroup species say no more than its quartets do.
    roots_break_ties = any(given) or len(outgroup) - outgroup.count(-1) > 1
    shapes = Profile(forest, weights=trees.weights, read_as=trees.read_as)
    search = Search(genes, voting_genes(shapes, ranks), source, outgroup)
    tree, warnings, is_mended = search.run(options.quartet_weights, roots_break_ties)
    facts = [options.quartet_weights, options.clade_weights]
    facts += ["weights"] * bool(trees.weights) + ["mended"] * is_mended
    if len(ranks) >= FEWEST_SPARSE and _coverage(trees) < SPARSE:
        warnings += (_SPARSE + (_USE_WEIGHTS if options.clade_weights == "none" else ""),)
    return Choice(tree.relabel(by_rank, len(ranks)), warnings, tuple(facts))


def _coverage(trees: Profile) -> float:
    """The share of the species that a gene has, on average."""
    return trees.forest.leaf_count() / len(set(trees.read_as)) / trees.forest.species_count


PROCEDURES = Procedures(
    choose,
    _METHODS,
    support=quartet_support,
    score=quartet_score,
    votes=gene_votes,
    lengths=species_tree_lengths,
    root_is_arbitrary=root_is_arbitrary,
)
