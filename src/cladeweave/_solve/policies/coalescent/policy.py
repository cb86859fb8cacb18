"""The policy `coalescent`: the species tree that agrees best with the quartets of the genes."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._solve.policies.coalescent.quartets import limits
from cladeweave._solve.policies.coalescent.quartets.genes import canonical_genes
from cladeweave._solve.policies.coalescent.quartets.root_source import (
    RootSource,
    given_roots,
    root_is_arbitrary,
    root_source,
)
from cladeweave._solve.policies.coalescent.quartets.support import quartet_support
from cladeweave._solve.policies.coalescent.search import species_tree
from cladeweave._solve.policies.interface import Choice, Options, Procedures
from cladeweave._trees import arrays
from cladeweave._trees.profile import ESTIMATED, NO_REALS, Profile
from cladeweave._trees.reshape import name_ranks

_METHODS = {
    "search": "The species tree was estimated from their quartets, under the multispecies "
    "coalescent: a neighbour-joining tree of mean internode distances (Liu & Yu 2011) was "
    "improved by subtree pruning and regrafting, on a weighted form of the quartet score of "
    "Mirarab et al. 2014.",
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
    tree, warnings = species_tree(genes, source, outgroup, roots_break_ties)
    facts = ("search", options.clade_weights, "weights" if trees.weights else "")
    return Choice(tree.relabel(by_rank, len(ranks)), warnings, facts)


PROCEDURES = Procedures(
    choose, _METHODS, support=quartet_support, root_is_arbitrary=root_is_arbitrary
)
