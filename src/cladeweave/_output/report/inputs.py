"""The tables and bar charts of the report."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import nsmallest
from itertools import chain, islice
from math import isnan
from operator import add
from typing import Any

from cladeweave._base.wording import brief
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.stability import CONTESTED, FIRM, UNTESTED
from cladeweave._output.figure.groups import readable
from cladeweave._output.figure.outline import Outliner
from cladeweave._output.figure.style import STANDING_NAMES
from cladeweave._output.results.tables import table_values
from cladeweave._quartets.discordance import READINGS
from cladeweave._read.tables.scientific import genus_of
from cladeweave._trees.arrays import tally

MAX_ROWS, MAX_CLADES, CLADES_OF_A_KIND = 10_000, 1_000, 50
WEAKEST_FIRST = {CONTESTED: 0, UNTESTED: 1, FIRM: 2}
POSTERIOR_WORDS = ("well supported", "in doubt", "no quartet")
CHOICE_WORDS = {
    "input": "the input, which forces it",
    "backbone": "the backbone alone",
    "highest": "a choice: BUILD's",
    "shape": "a choice, by shape",
    "ages": "a choice, by ages",
    "lengths": "a choice, by lengths",
    "quartets": "a choice, by quartets",
    "relatives": "a choice, by relatives",
}


def tables(
    evidence: Evidence, summary: dict[str, Any], outliner: Outliner
) -> dict[str, dict[str, Any]]:
    def table(name: str, headings: dict[str, str], total: int) -> dict[str, Any]:
        is_filtered = name == "taxa"
        values = table_values(evidence, name, None if is_filtered else MAX_ROWS) if total else {}
        rows: Iterable[Any] = zip(*(values.get(key, ()) for key in headings), strict=True)
        if is_filtered and total:
            rows = (row for row, s in zip(rows, values["status"], strict=True) if s == "broken")
        cells = [["" if cell is None else cell for cell in row] for row in islice(rows, MAX_ROWS)]
        columns = list(headings.values())
        return {"columns": columns, "rows": cells, "total": total, "file": f"{name}.tsv"}

    has_components, fit = summary["components"] > 1, evidence.subject.lengths
    fitted = {"rate": fit.rates, "misfit": fit.misfits} if fit else {}
    return {
        "clades": _clades(evidence, outliner),
        "placed": _placed(evidence),
        "components": table(
            "components",
            {"component": "Component", "first_species": "Includes", "trees": "Trees",
             "species": "Species", "verdict": "Verdict"},
            summary["components"] if has_components else 0,
        ),
        "trees": table(
            "trees",
            {"id": "Tree", **({"source": "Source"} if evidence.collection.trees.shares else {}),
             **({"component": "Component"} if has_components else {}),
             "species": "Species", "kept": "Clades kept", "rejected": "Clades rejected",
             **{key: key.capitalize() for key, own in fitted.items() if not all(map(isnan, own))},
             "actions": "What was done"},
            summary["trees"] + summary["skipped_trees"],
        ),
        "taxa": table(
            "taxa",
            {"taxon": "Taxon", "size": "Species", "broken_by": "Broken by"},
            len(summary["broken_taxa"]),
        ),
    }  # fmt: skip


def _clades(evidence: Evidence, outliner: Outliner) -> dict[str, Any]:
    """The least supported first. Some of each kind are there, since the tiles lead to them."""
    support, quartets, standing = evidence.support, evidence.quartets, evidence.standing
    detail = quartets.reading if quartets else evidence.chosen_by
    bootstrap = evidence.merged.bootstrap

    def weakness(node: int) -> tuple[int, float, int]:
        return WEAKEST_FIRST[standing[node]], support[node] if support[node] >= 0 else 0, node

    kinds = defaultdict(list)
    for node in evidence.clade_nodes:
        kinds[standing[node], detail[node] if detail else -1].append(node)
    weakest = [nsmallest(MAX_CLADES, own, key=weakness) for own in kinds.values()]
    nodes = set(nsmallest(MAX_CLADES, chain(*weakest), key=weakness))
    nodes.update(*(own[:CLADES_OF_A_KIND] for own in weakest))

    def row(node: int) -> list[Any]:
        value = "" if isnan(support[node]) else round(support[node], 3 if quartets else 1)
        code = detail[node] if detail else -1
        if quartets:
            cells = [value, POSTERIOR_WORDS[standing[node]], READINGS[code] if code >= 0 else ""]
        else:
            rule = evidence.rules[code] if code >= 0 else ""
            cells = [
                brief(evidence.decisive[node]), brief(evidence.contradicted.votes[node]), value,
                STANDING_NAMES[standing[node]], CHOICE_WORDS.get(rule, rule),
            ]  # fmt: skip
        if bootstrap:
            cells.append("" if isnan(bootstrap[node]) else round(bootstrap[node], 1))
        name = outliner.clade_name(node)[0]
        return [f"c{evidence.clades.number[node]}", name, outliner.size[node], *cells]

    measures = (
        ("Local posterior", "Standing", "Reading")
        if quartets
        else ("Decisive", "Against", "Trees for, %", "Standing", "Rests on")
    )
    return {
        "columns": ["Clade", "Name", "Species", *measures, *["Bootstrap, %"] * bool(bootstrap)],
        "rows": list(map(row, sorted(nodes, key=weakness))),
        "total": len(evidence.clade_nodes),
        "file": "clades.tsv",
    }


def _placed(evidence: Evidence) -> dict[str, Any]:
    placed_by = evidence.merged.final.placed_by
    species = (
        [own for own in evidence.merged.final.tree.species if own in placed_by] if placed_by else []
    )
    rows = [[readable(evidence.names[own], evidence), placed_by[own]] for own in species[:MAX_ROWS]]
    columns = ["Species", "Placed by"]
    return {"columns": columns, "rows": sorted(rows), "total": len(species), "file": "species.tsv"}


def placements(evidence: Evidence) -> dict[str, int]:
    """How many of the species asked for are there by each way."""
    merged, listed, counts = evidence.merged, evidence.collection.listed, Counter[str]()
    inexact, in_trees = listed.inexact if listed else frozenset(), 0
    for species in merged.final.tree.species if merged.final.placed_by or inexact else ():
        name = evidence.names[species] if species >= 0 else ""
        if taxon := merged.final.placed_by.get(species):
            is_genus = taxon.casefold() == (genus_of(name) or name).casefold()
            counts["species" if name in inexact else "genus" if is_genus else "higher"] += 1
        else:
            in_trees += name in inexact
    present = merged.final.tree.leaf_count()
    left_out = sum(listed.is_listed) - present if listed else 0
    return {
        "tree": present - counts.total(),
        "inexact": in_trees,
        "species": counts["species"],
        "genus": counts["genus"],
        "higher": counts["higher"],
        "left_out": left_out,
    }


def plots(evidence: Evidence) -> dict[str, list[tuple[str, int]]]:
    components = evidence.components
    bins = ["under 10%", *(f"{low} to {low + 9}%" for low in range(10, 100, 10)), "all"]
    shares = Counter[int]()
    # The clades that pruning or contracting took away are neither kept nor rejected.
    judged = (
        map(add, evidence.kept, evidence.rejected)
        if evidence.merged.is_cut
        else evidence.input_clades
    )
    trees = Counter(zip(evidence.kept, judged, strict=True))
    for (kept, clades), count in trees.items():
        if clades:
            shares[10 * kept // clades] += count
    return {
        "components": _by_size(tally(components.of_species, components.count)),
        "trees": _by_size(evidence.collection.forest.tree_sizes()),
        "agreement": [(bins[i], shares[i]) for i in range(10, min(shares, default=11) - 1, -1)],
    }


def _by_size(sizes: Iterable[int]) -> list[tuple[str, int]]:
    """Bins that double in width."""
    counts = Counter(map(int.bit_length, sizes))
    return [
        (f"{1 << (bits - 1):,} to {(1 << bits) - 1:,}" if bits > 1 else "1", counts[bits])
        for bits in range(min(counts), max(counts) + 1)
    ]
