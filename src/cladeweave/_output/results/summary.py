"""summary.json, and the answer in words."""

from __future__ import annotations

from operator import add, sub
from typing import Any

from cladeweave._base.policies import POLICIES
from cladeweave._base.remarks import sentences
from cladeweave._base.version import VERSION
from cladeweave._base.wording import counted
from cladeweave._evidence import suspects
from cladeweave._evidence.differences import differences
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.forced.clades import NO, NOT_KNOWN, YES
from cladeweave._evidence.keys import clade_keys
from cladeweave._evidence.stability import STANDINGS
from cladeweave._evidence.survey import CladeIndex
from cladeweave._output.results import backbone, estimates, gene_flow, quartets
from cladeweave._output.results.columns import Keys
from cladeweave._quartets.discordance import READINGS
from cladeweave._quartets.edges import distinct_edges
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import ESTIMATED

FORMAT = 1
MOST_INVOLVED = 10


def summarise(evidence: Evidence, entries: list[str]) -> dict[str, Any]:
    """`outdir` is left out of the settings, so that results are the same wherever they go."""
    merged, collection = evidence.merged, evidence.collection
    taxa = merged.taxonomy.taxa if merged.taxonomy else []
    score = quartets.score(evidence.score)
    return {
        "format": FORMAT,
        "program": "cladeweave",
        "version": VERSION,
        "compatible": not merged.conflicts,
        "unique": merged.unique,
        "trees": collection.forest.tree_count,
        "species": merged.final.tree.leaf_count(),
        "components": evidence.components.count,
        "skipped_trees": collection.catalog.skipped_count(),
        "clades": len(merged.final.tree.clades()),
        "input_clades_kept": evidence.supertree_kept,
        "input_clades_rejected": evidence.supertree_rejected,
        "conflicts": [conflict._asdict() for conflict in merged.conflicts],
        "most_rejected_trees": [
            {
                "tree": evidence.tree_ids[tree],
                "rejected": evidence.rejected[tree],
                "clades": evidence.input_clades[tree],
            }
            for tree in suspects.most_rejected_trees(evidence, MOST_INVOLVED)
        ],
        "most_rejected_species": [
            {"species": name, "rejections": count}
            for name, count in suspects.most_rejected_species(evidence, MOST_INVOLVED)
        ],
        "broken_taxa": [
            {"taxon": taxa[taxon], "trees": trees} for taxon, trees in evidence.breakers.items()
        ],
        "warnings": sentences(evidence.remarks, "warning"),
        "notes": sentences(evidence.remarks, "note"),
        "settings": {
            "trees": entries or None,
            **{key: _setting(value) for key, value in collection.given_settings._asdict().items()},
        },
        "inputs": [
            {"path": file.path, "role": file.role, "sha256": file.sha256}
            for file in collection.catalog.files
        ],
        "estimated_roots": collection.trees.roots.count(ESTIMATED),
        **_trust(evidence),
        "root_is_arbitrary": merged.final.root_is_arbitrary,
        "quartet_score": score,
        "reference": _reference(evidence, score),
        "branch_lengths": estimates.summary(evidence.subject.lengths),
        "readings": evidence.quartets
        and {
            word: gather(evidence.quartets.reading, distinct_edges(evidence.tree)).count(i)
            for i, word in enumerate(READINGS)
        },
        "gene_flow": gene_flow.summary(evidence),
        "sources": len(set(collection.trees.source)),
        "outliers": len(evidence.outliers),
        "placed_species": sum(
            species in merged.final.placed_by for species in merged.final.tree.species
        )
        if merged.final.placed_by
        else 0,
        "backbone": backbone.summary(evidence),
        "input_clades_undecided": evidence.supertree_undecided,
        "input_kind": {"value": collection.diagnosis.kind, "why": collection.diagnosis.why},
        "chosen": {key: chosen._asdict() for key, chosen in collection.chosen.items()},
    }


def _reference(evidence: Evidence, score: float | None) -> dict[str, Any] | None:
    reference = evidence.collection.reference
    if reference is None:
        return None
    displayed, contradicted = evidence.total(evidence.kept), evidence.total(evidence.rejected)
    judged = map(add, evidence.kept, evidence.rejected)
    return {
        "path": reference.path,
        "species": evidence.tree.leaf_count(),
        "clades": len(evidence.clade_nodes),
        "input_clades_displayed": displayed,
        "input_clades_contradicted": contradicted,
        "input_clades_undecided": evidence.total(map(sub, evidence.input_clades, judged)),
        "only_in_reference": reference.only_in_reference,
        "only_in_trees": reference.only_in_trees,
        "quartet_score": score,
        "supertree_quartet_score": quartets.score(evidence.score_of(evidence.merged.final.tree)),
        **_differences(evidence),
        **backbone.test_summary(evidence, "reference", evidence.tree),
    }


def _differences(evidence: Evidence) -> dict[str, Any]:
    supertree, names = evidence.merged.final.tree, evidence.names
    found = differences(supertree, evidence.tree, evidence.merged.final.root_is_arbitrary)

    def listed(tree: Forest, nodes: Ints) -> list[dict[str, Any]]:
        index, keys = (
            CladeIndex(tree),
            clade_keys(tree, names, evidence.collection.settings.exact_names),
        )
        return [
            {
                "clade": f"c{index.number[node]}", "key": Keys(keys, nodes).value(row),
                "size": index.size[node], "species_1": names[index.first[node]],
                "species_2": names[index.last[node]],
            }
            for row, node in enumerate(nodes)
        ]  # fmt: skip

    return {
        "shared_species": found.shared_species,
        "compared_unrooted": found.as_unrooted,
        "robinson_foulds": found.robinson_foulds,
        "clades_gained": listed(supertree, found.gained),
        "clades_lost": listed(evidence.tree, found.lost),
    }


def _setting(value: object) -> object:
    """A table that was given as an object is in `inputs`, with its checksum."""
    if isinstance(value, list | tuple) and all(
        isinstance(item, str | int | float) for item in value
    ):
        return list(value)
    return value if value is None or isinstance(value, str | int | float) else "(given in memory)"


def _trust(evidence: Evidence) -> dict[str, Any]:
    standing = gather(evidence.standing, evidence.clade_nodes)
    chosen = gather(evidence.chosen_by, evidence.clade_nodes) if evidence.chosen_by else []
    forced = gather(evidence.forced, evidence.clade_nodes)
    return {
        "standing": {word: standing.count(i) for i, word in enumerate(STANDINGS)},
        "forced": {
            "yes": forced.count(YES),
            "no": forced.count(NO),
            "not_known": forced.count(NOT_KNOWN),
        },
        "chosen_by": {
            word: chosen.count(i) for i, word in enumerate(evidence.rules) if i in chosen
        },
        "most_contested_clades": [
            {
                "clade": f"c{evidence.clades.number[node]}",
                "decisive": evidence.decisive[node],
                "against": evidence.contradicted.votes[node],
                "rival_trees": evidence.rivals.votes[node],
            }
            for node in suspects.most_contested_clades(evidence, MOST_INVOLVED)
        ],
        "most_unstable_species": [
            {
                "species": evidence.names[species],
                "trees": evidence.species_trees[species],
                "instability": float(f"{evidence.instability[species]:.4g}"),
            }
            for species in suspects.most_unstable_species(evidence, MOST_INVOLVED)
        ],
    }


def setting_used(summary: dict[str, Any], key: str) -> Any:
    return summary["chosen"][key]["value"] if key in summary["chosen"] else summary["settings"][key]


def answer(summary: dict[str, Any]) -> tuple[str, str]:
    """The verdict, and what the supertree and any reference are like."""
    verdict, outcome = _answer_for_supertree(summary)
    if reference := summary["reference"]:
        total = _input_clades(summary)
        outcome += (
            f" The evidence is for the reference, {reference['path']}: of "
            f"{counted(total, 'input clade')} it displays {reference['input_clades_displayed']:,}, "
            f"contradicts {reference['input_clades_contradicted']:,} and leaves "
            f"{reference['input_clades_undecided']:,} undecided. The supertree has "
            f"{counted(len(reference['clades_gained']), 'clade')} that it lacks, and lacks "
            f"{len(reference['clades_lost']):,} of its own: a Robinson-Foulds distance of "
            f"{reference['robinson_foulds']:,}."
        )
    return verdict, outcome


def _input_clades(summary: dict[str, Any]) -> int:
    return sum(summary[f"input_clades_{fate}"] for fate in ("kept", "rejected", "undecided"))


def _answer_for_supertree(summary: dict[str, Any]) -> tuple[str, str]:
    trees, components = summary["trees"], summary["components"]
    scope = f"{counted(summary['species'], 'species')} in {counted(components, 'component')}"
    if trees == 1:
        verdict = f"A single tree is always compatible: {scope}."
    elif summary["compatible"]:
        verdict = f"The {counted(trees, 'tree')} are compatible: {scope}."
    else:
        verdict = f"The {counted(trees, 'tree')} are incompatible: {scope}"
        conflicts = len(summary["conflicts"])
        verdict += f", with conflict in {conflicts:,} of them." if components > 1 else "."

    possible = summary["species"] - 2
    resolution = f"has {summary['clades']:,} of {counted(possible, 'possible clade')}"
    resolution += f" ({percent(summary['clades'], possible)} resolved)"
    if summary["unique"]:
        return (
            verdict,
            "The supertree is fully resolved, and is the only tree that agrees with all input.",
        )
    if summary["compatible"] and summary["broken_taxa"]:
        return verdict, f"The supertree {resolution} and departs from the taxonomy."
    if summary["compatible"]:
        has_polytomy = summary["clades"] < possible and not summary["settings"]["collapse_below"]
        is_open = has_polytomy or (summary["forced"]["no"] and not summary["reference"])
        others = ", and is not the only one that fits" if is_open else ""
        return verdict, f"The supertree {resolution}{others}."
    kept, rejected = summary["input_clades_kept"], summary["input_clades_rejected"]
    total, policy = _input_clades(summary), setting_used(summary, "on_conflict")
    share = f"{kept:,} of {total:,} input clades ({percent(kept, total)})"
    if POLICIES[policy].is_for_genes:
        return verdict, f"The {policy} species tree {resolution}. It displays {share}."
    if kept + rejected < total:
        return verdict, (
            f"The {policy} policy's supertree, one of several possible, {resolution}. As cut, it "
            f"displays {share} and contradicts {rejected:,}."
        )
    return verdict, (
        f"The {policy} policy kept {share}. Its supertree, one of several possible, {resolution}."
    )


def percent(part: int, whole: int) -> str:
    """Never rounded up to all or down to none."""
    if part in (0, whole):
        return "100%" if part == whole else "0%"
    value = 100 * part / whole
    return "under 1%" if value < 1 else "over 99%" if value > 99 else f"{value:.0f}%"
