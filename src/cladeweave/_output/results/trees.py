"""The results that are trees, other than the plain supertree."""

from __future__ import annotations

from math import isnan

from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.forced.clades import NO, NOT_KNOWN, YES
from cladeweave._output.results import estimates, quartets
from cladeweave._solve.merge.merged import Phylogeny
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals, gather_reals, where
from cladeweave._trees.components import part_root
from cladeweave._trees.newick_writer import newick_label, write_trees
from cladeweave._trees.reshape import contract

_FORCED = {YES: ',forced="yes"', NO: ',forced="no"', NOT_KNOWN: ""}


def component_trees(evidence: Evidence) -> str:
    components, collection = evidence.components, evidence.collection
    subtrees = part_root(
        evidence.merged.derivation.without_taxonomy, components.of_species, components.count
    )
    text = write_trees(subtrees, collection.names, collection.settings.exact_names)
    if evidence.merged.final.root_is_arbitrary:
        return "[&U]" + text.replace(";\n", ";\n[&U]").removesuffix("[&U]")
    return text


def forced_tree(evidence: Evidence) -> str:
    final = evidence.merged.final
    tree, origins = contract(final.tree, where(evidence.supertree_forced, YES))
    taxa = {n: final.clade_names[old] for n, old in enumerate(origins) if old in final.clade_names}
    forced = Phylogeny(
        tree, final.names, clade_names=taxa, root_is_arbitrary=final.root_is_arbitrary
    )
    return forced.newick(evidence.collection.settings.exact_names)


def support_tree(subject: Phylogeny, support: Reals, exact: bool) -> str:
    """Plain Newick, which every program reads: support is the only label of an inner node."""
    tree, lengths = subject.tree, subject.edge_lengths
    halves = [1, tree.subtree_ends()[1]] if tree.parent.count(0) == 2 else []
    inner = [node for node in halves if tree.species[node] < 0]
    if subject.root_is_arbitrary and inner:
        keep, gone = arrays.ints(tree.node_count, 1), inner[-1]
        keep[gone] = 0
        tree, origins = contract(tree, keep)
        if lengths:
            lengths = lengths[:]
            lengths[sum(halves) - gone] += lengths[gone]
        lengths, support = (
            lengths and gather_reals(lengths, origins),
            gather_reals(support, origins),
        )

    def label(node: int) -> str:
        return "" if isnan(support[node]) else f"{support[node]:.{quartets.DIGITS}g}"

    return write_trees(tree, subject.names, exact, label, lengths)


def annotated_tree(evidence: Evidence) -> str:
    """NEXUS with the node annotations of BEAST, which FigTree and iTOL show."""
    exact, taxa = evidence.collection.settings.exact_names, evidence.clade_names
    number, decisive, rival = evidence.clades.number, evidence.decisive, evidence.rivals.votes
    held, against, forced = evidence.held.votes, evidence.contradicted.votes, evidence.forced
    subject, support, bootstrap = evidence.subject, evidence.quartets, evidence.merged.bootstrap

    def annotation(node: int) -> str:
        label = newick_label(taxa[node], exact) if node in taxa else ""
        more = quartets.annotation(support, node) if support else ""
        more += estimates.annotation(subject.lengths, node) if subject.lengths else ""
        if bootstrap and not isnan(bootstrap[node]):
            more += f",bootstrap={bootstrap[node]:.{quartets.DIGITS}g}"
        return (
            f'{label}[&clade="c{number[node]}",for={held[node]:.12g},'
            f"against={against[node]:.12g},decisive={decisive[node]:.12g},"
            f"rival_trees={rival[node]:.12g}{_FORCED[forced[node]]}{more}]"
        )

    newick = write_trees(evidence.tree, evidence.names, exact, annotation, subject.edge_lengths)
    title = "reference" if evidence.collection.reference else "supertree"
    mark = "[&U]" if subject.root_is_arbitrary else "[&R]"
    return f"#NEXUS\nbegin trees;\n\ttree {title} = {mark} {newick}end;\n"
