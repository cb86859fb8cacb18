"""The policy `coalescent`: the species tree that agrees best with the quartets of the genes."""

from __future__ import annotations

from cladeweave._base.errors import InputError
from cladeweave._solve.policies.coalescent.quartets import limits
from cladeweave._solve.policies.coalescent.quartets.genes import canonical_genes
from cladeweave._solve.policies.coalescent.quartets.root_source import (
    RootSource,
    given_roots,
    root_source,
)
from cladeweave._solve.policies.coalescent.search import species_tree
from cladeweave._solve.policies.interface import Choice, Problem
from cladeweave._trees import arrays
from cladeweave._trees.edge_values import EdgeValues
from cladeweave._trees.gene_trees import ESTIMATED
from cladeweave._trees.reshape import name_ranks


def choose(problem: Problem) -> Choice:
    forest, edges = problem.samples or (problem.forest, problem.edges)
    if excess := limits.excess(forest):
        raise InputError(
            f"the trees that hold {min(problem.names)} are too large for on_conflict=coalescent: "
            f"they have {excess}. Use fewer genes or individuals, run each major clade on its own, "
            "or set on_conflict to vote."
        )
    given = given_roots(problem.forest, problem.roots)
    source = root_source(problem.roots.outgroup, given)
    # An arbitrary root goes where the genes have theirs, so that their clades can be compared.
    rooted = arrays.ints(0, 0)
    rooted.extend(source is RootSource.NONE or kind != ESTIMATED for kind in problem.roots.of_tree)
    unused = arrays.reals(0, 0)
    edges = EdgeValues(
        edges.lengths if problem.clade_weights == "length" else unused,
        edges.support if problem.clade_weights == "support" else unused,
    )
    ranks, by_rank = name_ranks(problem.names), arrays.ints(0, 0)
    by_rank.extend(sorted(range(len(ranks)), key=ranks.__getitem__))
    genes = canonical_genes(forest, ranks, edges, problem.weights, rooted)
    outgroup = arrays.gather(problem.roots.outgroup, by_rank)
    # Roots on a single outgroup species say no more than its quartets do.
    roots_break_ties = any(given) or len(outgroup) - outgroup.count(-1) > 1
    tree, warnings = species_tree(genes, source, outgroup, roots_break_ties)
    return Choice(tree.relabel(by_rank, len(ranks)), warnings)
