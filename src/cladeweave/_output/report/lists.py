"""The tables of the report. Each count on the page leads to the rows of one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import nsmallest
from itertools import chain, islice
from math import floor, isnan
from typing import Any

from cladeweave._base.wording import brief, counted
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.forced.clades import NO, YES
from cladeweave._evidence.stability import CONTESTED, FIRM, UNTESTED
from cladeweave._output.figure.groups import readable
from cladeweave._output.figure.style import STANDING_NAMES
from cladeweave._output.report.findings import Findings
from cladeweave._output.results.tables import table_values
from cladeweave._quartets.discordance import READINGS
from cladeweave._quartets.edges import distinct_edges
from cladeweave._read.tables.scientific import genus_of
from cladeweave._solve.lengths.result import BASES, FITTED
from cladeweave._solve.merge.cutting import left_out
from cladeweave._trees.arrays import gather, marked, where_not

MAX_ROWS, CLADES_OF_A_KIND = 10_000, 50
# Naming a clade looks at its species, so a large or deep tree lists only its weakest clades.
MAX_SPECIES_IN_CLADES, WEAKEST_CLADES = 400_000, 1_000
WEAKEST_FIRST = {CONTESTED: 0, UNTESTED: 1, FIRM: 2}
POSTERIOR_WORDS = ("well supported", "in doubt", "no quartet")

Table = dict[str, Any]
"""A cell is a text, a number, or a text and the node to which it links."""


def _table(columns: Iterable[str], rows: Iterable[Iterable[Any]], total: int, file: str) -> Table:
    cells = [["" if cell is None else cell for cell in row] for row in islice(rows, MAX_ROWS)]
    return {"columns": list(columns), "rows": cells, "total": total, "file": f"{file}.tsv"}


def listed_clades(evidence: Evidence) -> list[int]:
    """The least supported first. Some of each kind are there, since the tiles lead to them."""
    support, quartets, standing = evidence.support, evidence.quartets, evidence.standing
    detail, clades = quartets.reading if quartets else evidence.chosen_by, evidence.clade_nodes
    is_small = sum(gather(evidence.clades.size, clades)) <= MAX_SPECIES_IN_CLADES

    def weakness(node: int) -> tuple[int, float, int]:
        return WEAKEST_FIRST[standing[node]], support[node] if support[node] >= 0 else 0, node

    if is_small and len(clades) <= MAX_ROWS:
        return sorted(clades, key=weakness)
    kinds = defaultdict(list)
    for node in clades:
        kinds[standing[node], detail[node] if detail else -1].append(node)
    weakest = [nsmallest(WEAKEST_CLADES, own, key=weakness) for own in kinds.values()]
    nodes = set(nsmallest(WEAKEST_CLADES, chain(*weakest), key=weakness))
    nodes.update(*(own[:CLADES_OF_A_KIND] for own in weakest))
    return sorted(nodes, key=weakness)


def tables(evidence: Evidence, summary: dict[str, Any], findings: Findings) -> dict[str, Table]:
    def of_file(name: str, headings: dict[str, str], total: int) -> Table:
        is_filtered = name == "taxa"
        values = table_values(evidence, name, None if is_filtered else MAX_ROWS) if total else {}
        rows: Iterable[Any] = zip(*(values.get(key, ()) for key in headings), strict=True)
        if is_filtered and total:
            rows = (row for row, s in zip(rows, values["status"], strict=True) if s == "broken")
        return _table(headings.values(), rows, total, name)

    has_components, fit = summary["components"] > 1, evidence.subject.lengths
    fitted = {"rate": fit.rates, "misfit": fit.misfits} if fit else {}
    lost = [
        [readable(name, evidence)] for name in left_out(evidence.collection, evidence.merged.whole)
    ]
    return {
        "clades": _clades(evidence, findings),
        "placed": _species(evidence, findings),
        "left_out": _table(["Species"], lost, len(lost), "names"),
        "ages": _ages(evidence, findings),
        "outliers": _outliers(evidence, findings),
        "components": of_file(
            "components",
            {"component": "Component", "first_species": "Includes", "trees": "Trees",
             "species": "Species", "verdict": "Verdict"},
            summary["components"] if has_components else 0,
        ),
        "trees": of_file(
            "trees",
            {"id": "Tree", **({"source": "Source"} if evidence.collection.trees.shares else {}),
             **({"component": "Component"} if has_components else {}),
             "species": "Species", "kept": "Clades kept", "rejected": "Clades rejected",
             **{key: key.capitalize() for key, own in fitted.items() if not all(map(isnan, own))},
             "actions": "What was done"},
            summary["trees"] + summary["skipped_trees"],
        ),
        "taxa": of_file(
            "taxa",
            {"taxon": "Taxon", "size": "Species", "broken_by": "Broken by"},
            len(summary["broken_taxa"]),
        ),
    }  # fmt: skip


def _clades(evidence: Evidence, findings: Findings) -> Table:
    support, quartets, standing = evidence.support, evidence.quartets, evidence.standing
    edges = set(distinct_edges(evidence.tree)) if quartets else set()

    def measures(node: int) -> Sequence[Any]:
        if quartets:
            reading = READINGS[code] if (code := quartets.reading[node]) >= 0 else ""
            if reading and node not in edges:
                reading = "as its sister, across the root"
            return _rounded_down(support[node], 1000), POSTERIOR_WORDS[standing[node]], reading
        decisive, word = evidence.decisive[node], STANDING_NAMES[standing[node]]
        word += ", on one tree alone" * (standing[node] == FIRM and decisive <= 1)
        against = brief(evidence.contradicted.votes[node])
        return (
            brief(decisive),
            against,
            _rounded_down(support[node], 10),
            word,
            _rests_on(evidence, node),
        )

    columns: Sequence[str] = (
        ("Local posterior", "Standing", "Reading")
        if quartets
        else ("Decisive", "Against", "Trees for, %", "Standing", "Rests on")
    )
    rows = [[*_named(findings, node), *measures(node)] for node in findings.listed]
    if bootstrap := evidence.merged.bootstrap:
        columns = (*columns, "Bootstrap, %")
        for row, node in zip(rows, findings.listed, strict=True):
            row.append(_rounded_down(bootstrap[node], 10))
    total = len(evidence.clade_nodes)
    return _table(("Clade", "Name", "Species", *columns), rows, total, "clades")


def _rounded_down(value: float, steps: int) -> float | None:
    """So that it stays on its side of a limit."""
    return None if isnan(value) else floor(round(value * steps, 6)) / steps


def _named(findings: Findings, node: int) -> tuple[tuple[str, int], str, int]:
    clade = findings.clade(node)
    number = f"c{clade.number}" if node and clade.size > 1 else "tip" if node else "root"
    return (number, node), clade.name[0], clade.size


def _rests_on(evidence: Evidence, node: int) -> str:
    chosen = evidence.chosen_by[node] if evidence.chosen_by else -1
    rule = evidence.rules[chosen] if chosen >= 0 else ""
    if evidence.forced[node] == YES:
        return (
            "the input: the backbone alone" if rule == "backbone" else "the input, which forces it"
        )
    if evidence.forced[node] != NO:
        return ""
    if rule and evidence.is_input_clade[node]:
        return "a choice, to keep an input clade as it is"
    return {"": "a choice", "highest": "a choice: BUILD's"}.get(rule, f"a choice, by {rule}")


def _species(evidence: Evidence, findings: Findings) -> Table:
    """If not all are in the trees by their names: first those placed with their relatives."""
    final, inexact = evidence.merged.final, _inexact(evidence)
    species = [own for own in final.tree.species if own >= 0] if final.placed_by or inexact else []
    species.sort(key=lambda own: (own not in final.placed_by, final.names[own]))

    def row(own: int) -> Sequence[Any]:
        name, taxon = final.names[own], final.placed_by.get(own)
        in_tree = "an input tree" + ", under a longer or shorter name" * (name in inexact)
        return findings.tip(name), f"relatives in {taxon}" if taxon else in_tree

    return _table(("Species", "Placed by"), map(row, species), len(species), "species")


def _inexact(evidence: Evidence) -> frozenset[str]:
    return evidence.collection.listed.inexact if evidence.collection.listed else frozenset()


def placements(evidence: Evidence) -> dict[str, int]:
    """How many of the result's species are there by each way."""
    final, inexact = evidence.merged.final, _inexact(evidence)
    counts = dict.fromkeys(("species", "genus", "higher", "inexact"), 0)
    for species in final.tree.species if final.placed_by or inexact else ():
        name = final.names[species] if species >= 0 else ""
        if taxon := final.placed_by.get(species):
            is_genus = taxon.casefold() == (genus_of(name) or name).casefold()
            counts["species" if name in inexact else "genus" if is_genus else "higher"] += 1
        else:
            counts["inexact"] += name in inexact
    return counts | {"tree": final.tree.leaf_count() - sum(counts.values()) + counts["inexact"]}


def _ages(evidence: Evidence, findings: Findings) -> Table:
    """Those that are not as their trees give them."""
    fit = evidence.subject.lengths
    if not (fit and fit.kind == "ages"):
        return _table((), (), 0, "clades")

    def row(node: int) -> Sequence[Any]:
        ages = (own[node] for own in (fit.estimates, fit.lowest, fit.highest))
        shown = (None if isnan(age) else float(f"{age:.4g}") for age in ages)
        return *_named(findings, node), BASES[fit.basis[node]], *shown

    nodes = sorted(marked(where_not(fit.basis, FITTED)), key=fit.basis.__getitem__)
    columns = "Clade", "Name", "Species", "Basis", "Age", "Least in a tree", "Most in a tree"
    return _table(columns, map(row, nodes[:WEAKEST_CLADES]), len(nodes), "clades")


def _outliers(evidence: Evidence, findings: Findings) -> Table:
    """The worst finding of each tree."""
    found, catalog = evidence.outliers, evidence.collection.catalog
    worst = {outlier.tree: outlier for outlier in reversed(found)}

    def row(tree: int) -> Sequence[Any]:
        own = worst[tree]
        extent = f"{own.score:.3g} times the usual"
        if own.reason == "odd shape":
            extent = f"{own.score:.0%} of quartets against the others"
        elif own.reason == "misplaced":
            extent = f"a tip that costs {counted(int(own.score), 'clade')}"
        species = findings.tip(own.species[0], len(set(own.species)) - 1) if own.species else ""
        return catalog.name_as_read(tree) or catalog.id_as_read(tree), own.reason, extent, species

    rows = map(row, dict.fromkeys(outlier.tree for outlier in found))
    return _table(("Tree", "Finding", "Extent", "Species"), rows, len(worst), "outliers")
