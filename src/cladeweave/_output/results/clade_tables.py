"""The tables with a row for each clade: of the supertree, of the input, of the taxonomy."""

from __future__ import annotations

from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.keys import clade_keys
from cladeweave._evidence.stability import STANDINGS
from cladeweave._evidence.survey import CladeIndex
from cladeweave._output.results import estimates, quartets
from cladeweave._output.results.cells import Cells, Table, votes_at
from cladeweave._output.results.columns import (
    Column,
    Counts,
    Keys,
    WordLists,
    Words,
    choices,
    cut_lists,
    numbers_at,
    texts,
)
from cladeweave._trees import arrays
from cladeweave._trees.arrays import gather


def clades(evidence: Evidence, cells: Cells) -> Table:
    nodes, taxa, chosen = evidence.clade_nodes, evidence.clade_names, evidence.chosen_by
    exact, bootstrap = evidence.collection.settings.exact_names, evidence.merged.bootstrap
    taxon_of = arrays.ints(evidence.tree.node_count, -1)
    for place, node in enumerate(taxa):
        taxon_of[node] = place
    view = gather(evidence.taxonomy_view, nodes)
    if evidence.taxonomy:
        view = arrays.ints_of(verdict % 3 for verdict in view)

    return {
        "clade": Counts(gather(evidence.clades.number, nodes), clade_ids=True),
        **cells.spans(evidence.clades, nodes),
        "taxon": choices(gather(taxon_of, nodes), list(taxa.values())),
        "for": votes_at(evidence.held.votes, nodes),
        "against": votes_at(evidence.contradicted.votes, nodes),
        "trees_for": cells.trees(evidence.held, nodes),
        "trees_against": cells.trees(evidence.contradicted, nodes),
        "taxonomy": choices(view, ("", "agrees", "contradicts")),
        "decisive": votes_at(evidence.decisive, nodes),
        "undecided": votes_at(evidence.undecided, nodes),
        "standing": choices(gather(evidence.standing, nodes), STANDINGS),
        "forced": choices(gather(evidence.forced, nodes), ("no", "yes")),
        **_rivals(evidence, cells),
        **quartets.node_columns(evidence.quartets, nodes),
        **estimates.node_columns(evidence.subject.lengths, nodes),
        "chosen_by": choices(gather(chosen, nodes), evidence.rules)
        if chosen
        else Column(len(nodes)),
        "key": Keys(clade_keys(evidence.tree, evidence.names, exact), nodes),
        "support": numbers_at(evidence.support, nodes, quartets.DIGITS),
        **quartets.discordance_columns(evidence, nodes),
        "bootstrap": numbers_at(bootstrap, nodes, quartets.DIGITS)
        if bootstrap
        else Column(len(nodes)),
    }


def _rivals(evidence: Evidence, cells: Cells) -> Table:
    nodes, rivals, rejections = evidence.clade_nodes, evidence.rivals, evidence.rejections
    holders, first = rivals.holders()
    counts, limit = gather(rivals.trees, nodes), evidence.contradicted.limit
    return {
        "rival_trees": votes_at(rivals.votes, nodes),
        "rival_size": Counts(gather(rivals.size, nodes)),
        "rival_member": cells.species(gather(rivals.member, nodes)),
        "rival_closer_to": cells.species(gather(rivals.closer_to, nodes)),
        "rival_than_to": cells.species(gather(rivals.than_to, nodes)),
        "rival_clade": Counts(gather(rejections.clades[0], gather(rivals.rejection, nodes))),
        "trees_for_rival": cut_lists(gather(first, nodes), counts, limit, holders, cells.tree_ids),
    }


def rejected(evidence: Evidence, cells: Cells) -> Table:
    rejections, opponents = evidence.rejections, evidence.opponents
    number, size, first, last = rejections.clades
    contradicting = gather(evidence.clades.number, rejections.contradicted_by)
    return {
        "tree": Words(rejections.tree, cells.tree_ids),
        "clade": Counts(number),
        "size": Counts(size),
        "species_1": cells.species(first),
        "species_2": cells.species(last),
        "contradicted_by": Counts(contradicting, clade_ids=True),
        "member": cells.species(rejections.member),
        "closer_to": cells.species(rejections.closer_to),
        "than_to": cells.species(rejections.than_to),
        "trees_for_contradicting": WordLists(
            opponents.first, opponents.listed, opponents.more, opponents.trees, cells.tree_ids
        ),
    }


def taxa(evidence: Evidence, cells: Cells) -> Table:
    taxonomy = evidence.taxonomy
    if taxonomy is None:
        header = ("taxon", "size", "species_1", "species_2", "status", "clade", "broken_by")
        return dict.fromkeys(header, Column(0))
    numbers = gather(evidence.clades.number, evidence.subject.taxon_places)
    status = arrays.ints_of(max(-place, 0) for place in evidence.merged.final.taxon_places)
    broken_by = [""] * len(numbers)
    for taxon, trees in evidence.breakers.items():
        broken_by[taxon] = ",".join(trees)
    return {
        "taxon": texts(taxonomy.taxa),
        **cells.spans(CladeIndex(taxonomy.tree), taxonomy.nodes),
        "status": choices(status, ("kept", "broken", "unresolved")),
        "clade": Counts(arrays.ints_of(number or -1 for number in numbers), clade_ids=True),
        "broken_by": texts(broken_by),
    }
