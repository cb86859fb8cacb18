"""The tables, as named columns. docs/results.md defines them. New columns go at the end."""

from __future__ import annotations

from typing import Any

from cladeweave._base.errors import InputError
from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results import backbone, clade_tables, estimates, gene_flow, genes
from cladeweave._output.results.cells import Cells, Table, votes_at
from cladeweave._output.results.columns import (
    Column,
    Counts,
    Vocabulary,
    Words,
    choices,
    numbers_at,
    texts,
)
from cladeweave._prepare.weights import source_names
from cladeweave._solve.merge.cutting import left_out
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, gather, tally
from cladeweave._trees.comparison import species_leaves
from cladeweave._trees.newick_writer import newick_labels

INSTABILITY_DIGITS = 4


def _components(evidence: Evidence, cells: Cells) -> Table:
    components, forest = evidence.components, evidence.collection.forest
    count, in_conflict = components.count, arrays.ints(components.count, 0)
    for conflict in evidence.merged.conflicts:
        in_conflict[conflict.component - 1] = 1
    backwards = evidence.merged.derivation.without_taxonomy.species[::-1]
    first = dict(zip(gather(components.of_species, backwards), backwards, strict=True))
    return {
        "component": Counts(arrays.count(1, count + 1)),
        "trees": Counts(tally(components.of_tree, count)),
        "species": Counts(tally(components.of_species, count)),
        "leaves": Counts(tally(gather(components.of_species, forest.species), count)),
        "verdict": choices(in_conflict, ("compatible", "incompatible")),
        "first_species": cells.species(arrays.ints_of(map(first.__getitem__, range(count)))),
    }


def _trees(evidence: Evidence, cells: Cells) -> Table:
    """A row for each prepared tree, and one for each tree that was skipped."""
    collection, catalog = evidence.collection, evidence.collection.catalog
    reads, trees, ids = catalog.used, arrays.count(0, len(catalog.used)), evidence.tree_ids
    if skipped := set(range(catalog.first_tree[-1])).difference(reads):
        rows = sorted([*zip(reads, trees, strict=True), *((read, -1) for read in skipped)])
        reads, trees = map(arrays.ints_of, zip(*rows, strict=True))
        ids = [ids[tree] if tree >= 0 else catalog.id_as_read(read) for read, tree in rows]
    actions = {read: "; ".join(done) for read, done in catalog.actions.items()}
    components = gather(evidence.components.of_tree, trees)
    weights = collection.trees.weights or arrays.reals(collection.forest.tree_count, 1)

    named, source = source_names(collection.trees, catalog), collection.trees.source
    sources = [
        None if tree < 0 else named.get(source[tree]) or catalog.id_as_read(source[tree])
        for tree in trees
    ]

    def counts(values: Ints) -> Column:
        found = gather(values, trees)
        return Counts(arrays.ints_of(max(count, 0) for count in found) if skipped else found)

    return {
        "id": texts(ids),
        "file": choices(
            arrays.ints_of(map(catalog.file_of, reads)), [f.path for f in catalog.files]
        ),
        "component": Counts(gather(arrays.count(1, evidence.components.count + 1), components)),
        "species": counts(collection.forest.tree_sizes()),
        "actions": texts([actions.get(read, "taken as written") for read in reads]),
        "kept": counts(evidence.kept),
        "rejected": counts(evidence.rejected),
        "weight": numbers_at(weights, trees, 12),
        **estimates.tree_columns(evidence.subject.lengths, trees),
        "name": texts(list(map(catalog.name_as_read, reads))),
        "mean_support": _measure(collection.screening.mean_support, reads),
        "root_to_tip_variance": _measure(collection.screening.root_to_tip_variance, trees),
        "source": texts(sources),
        "factor": estimates.factors(evidence.subject.lengths, trees),
    }


def _measure(values: Reals, rows: Ints) -> Column:
    """The columns of a matrix, which come after the trees, have none."""
    return numbers_at(values, arrays.ints_of(row if row < len(values) else -1 for row in rows), 6)


def _names(evidence: Evidence, cells: Cells) -> Table:
    lost = left_out(evidence.collection, evidence.merged.whole)
    notes = sorted(evidence.collection.name_notes + [(n, n, "listed, but left out") for n in lost])
    header = ("label", "species", "relation")
    return {name: texts([note[i] for note in notes]) for i, name in enumerate(header)}


def _species(evidence: Evidence, cells: Cells) -> Table:
    """The most unstable first, and then as the tree has them; last, any that it lacks."""
    leaf_of, instability = species_leaves(evidence.tree, 0), evidence.instability
    in_tree = [species for species in evidence.tree.species if species >= 0]
    rows = arrays.ints_of(sorted(in_tree, key=instability.__getitem__, reverse=True))
    measured, in_reference = rows[:], Column(len(rows))
    if evidence.collection.reference:
        rows.extend(s for s in evidence.merged.final.tree.species if s >= 0 > leaf_of[s])
        measured += arrays.ints(len(rows) - len(measured), -1)
        in_reference = choices(arrays.where(measured, -1), ("yes", "no"))
    return {
        "species": cells.species(rows),
        "trees": votes_at(evidence.species_trees, rows),
        "instability": numbers_at(instability, measured, INSTABILITY_DIGITS),
        "in_reference": in_reference,
        **estimates.node_columns(evidence.subject.lengths, gather(leaf_of, rows)),
        "placed_by": _placed_by(evidence, rows),
        "label": Words(rows, Vocabulary(_labels(evidence))),
    }


def _placed_by(evidence: Evidence, rows: Ints) -> Column:
    placed_by, in_trees = evidence.merged.final.placed_by, evidence.collection.forest.species_count
    words = arrays.ints(in_trees, 0) + arrays.ints(len(evidence.names) - in_trees, -1)
    arrays.mark(words, arrays.count(in_trees, len(evidence.components.of_species)))
    for number, species in enumerate(placed_by, 2):
        words[species] = number
    return choices(gather(words, rows), ["tree", "backbone", *placed_by.values()])


def _labels(evidence: Evidence) -> list[str]:
    """As a reader of the Newick gets them, which takes off any quotes."""
    labels = newick_labels(evidence.names, evidence.collection.settings.exact_names)
    if labels is evidence.names:
        return labels
    return [text[1:-1].replace("''", "'") if text.startswith("'") else text for text in labels]


TABLES = {
    "components": _components,
    "trees": _trees,
    "clades": clade_tables.clades,
    "rejected": clade_tables.rejected,
    "taxa": clade_tables.taxa,
    "backbone": backbone.table,
    "names": _names,
    "species": _species,
    "outliers": genes.outliers,
    "gene_votes": genes.gene_votes,
    "gene_flow": gene_flow.table,
}


def table_values(evidence: Evidence, name: str, limit: int | None = None) -> dict[str, list[Any]]:
    """A list for each column, of the first rows or of all, with None for an empty cell."""
    if name not in TABLES:
        raise InputError(f"there is no table {name!r}. Choose from {', '.join(TABLES)}.")
    table = TABLES[name](evidence, Cells(evidence))
    return {header: column.values(limit) for header, column in table.items()}
