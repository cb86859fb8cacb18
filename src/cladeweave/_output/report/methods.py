"""A methods section for a paper, which says what this run did."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

from cladeweave._base.wording import counted, some_of
from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results.chosen import chosen_settings
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.diagnosis import KINDS
from cladeweave._prepare.roots.marks import rootless_policy
from cladeweave._solve.merge.cutting import COLLAPSED, left_out
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.policies.interface import procedures
from cladeweave._trees.profile import ESTIMATED, ON_OUTGROUP


def paragraphs(evidence: Evidence, summary: dict[str, Any]) -> list[str]:
    collection = evidence.collection
    parts = (
        [
            *_input(collection, summary),
            *_filters(collection),
            *_roots(collection),
            *_edges_and_copies(collection),
        ],
        [
            *_supertree(evidence, summary),
            *(["The root of the result is arbitrary."] if summary["root_is_arbitrary"] else []),
            *_backbone(summary),
            *_placement(evidence, summary),
            *_taxonomy(evidence.merged, summary),
        ],
        [*_evidence(summary), *_lengths(summary), *_afterwards(evidence.merged)],
    )
    return [text for sentences in parts if (text := " ".join(sentences))]


def character_count(collection: Collection) -> int:
    """The columns of a matrix come after the trees."""
    catalog = collection.catalog
    for file, first in zip(catalog.files, catalog.first_tree, strict=False):
        if file.role == "characters":
            return len(catalog.used) - bisect_left(catalog.used, first)
    return 0


def sources(collection: Collection) -> str:
    characters = character_count(collection)
    counts = {"tree": collection.forest.tree_count - characters, "character": characters}
    text = " and ".join(counted(count, noun) for noun, count in counts.items() if count)
    if not collection.trees.shares:
        return text
    noun = "gene" if collection.diagnosis.kind == "genes" else "study"
    return f"{counted(len(set(collection.trees.source)), noun)} with {text}"


def _is_one_tree(collection: Collection) -> bool:
    """Then nothing is combined, tested or counted."""
    return collection.forest.tree_count == 1


def _input(collection: Collection, summary: dict[str, Any]) -> Iterator[str]:
    settings, species = collection.settings, counted(collection.forest.species_count, "species")
    verb = "read" if _is_one_tree(collection) else "combined"
    yield (
        f"We {verb} {sources(collection)} on {species} with cladeweave {summary['version']}, "
        "a workflow for Snakemake (Mölder et al. 2021)."
    )
    if collection.chosen and not _is_one_tree(collection):
        yield (
            f"It took the input for {KINDS[collection.diagnosis.kind]}, and chose the settings "
            f"{chosen_settings(collection)}."
        )
    if character_count(collection):
        yield (
            "Each binary character counted as a tree that groups the species with state 1 apart "
            "from those with state 0 (Pe'er et al. 2004)."
        )
    if collection.counts.get("burnin"):
        burnin = settings.burnin
        first = f"{burnin} of the trees" if isinstance(burnin, str) else counted(burnin, "tree")
        yield f"In each file with several trees, a burn-in of {first} was discarded."
    if collection.trees.shares:
        yield "The trees of one source shared one vote."
    if collection.counts.get("label_pattern"):
        yield f"Species names were taken from the labels by the pattern {settings.label_pattern}."
    if collection.counts.get("synonyms"):
        yield "Names were reconciled by a table of synonyms."
    if families := collection.counts.get("families"):
        yield (
            f"Each tree with paralogs, {families:,} in all, was cut at its duplications (Willson "
            "et al. 2022), and its parts counted as trees; where it lacked a root, it was first "
            "rooted for the fewest duplications and losses (Zhang et al. 2020)."
        )


def _filters(collection: Collection) -> Iterator[str]:
    screening = collection.screening
    if species := screening.excluded_species:
        names = some_of([name.replace("_", " ") for name in species])
        yield f"We excluded {counted(len(species), 'species')} ({names})."
    if labels := list(screening.excluded_labels):
        yield f"We excluded the tips with {counted(len(labels), 'label')} ({some_of(labels)})."
    if screening.excluded_trees:
        yield f"We excluded {counted(screening.excluded_trees, 'tree')}."
    if screening.dropped:
        tips, whole = counted(screening.dropped_tips, "tip"), screening.dropped_trees
        yield (
            f"As outliers, we removed {tips} on branches far too long for their species, and "
            f"{counted(whole, 'whole tree')}."
        )
    if labels := [o.labels[0] for o in screening.misplaced if o.is_dropped]:
        yield (
            f"We left out {counted(len(labels), 'misplaced tip')} ({some_of(labels)}), each from "
            "the one tree whose conflict with the others it caused."
        )
    if screening.small_trees:
        yield (
            f"We left out {counted(screening.small_trees, 'tree')} with fewer than "
            f"{screening.least_species:,} species."
        )


def _roots(collection: Collection) -> Iterator[str]:
    settings, origins = collection.settings, collection.trees.roots
    policy, estimated = rootless_policy(settings), origins.count(ESTIMATED)
    if settings.ignore_roots and estimated:
        yield "The roots written in the input were ignored."
    if settings.outgroup and (count := origins.count(ON_OUTGROUP)):
        choices = (" and ".join(map(str.strip, c.split("+"))) for c in settings.outgroup.split(","))
        outgroup = ", or else ".join(choices)
        outgroup = outgroup if settings.exact_names else outgroup.replace("_", " ")
        yield f"We rooted {counted(count, 'tree')} on the outgroup ({outgroup})."
        if scattered := collection.counts.get("scattered_outgroups"):
            yield (
                f"In {scattered:,} of them it was no clade, and the root kept the largest clade "
                "without it whole."
            )
    if estimated:
        ways = ["at a duplication"] if settings.duplicates == "paralogs" else []
        if policy == "midpoint":
            ways.append("at the midpoint")
        elif policy == "infer":
            ways.append(
                "at the point of least conflict with the other trees, starting from that of "
                "least variance in root-to-tip distances (Mai et al. 2017)"
            )
        yield f"We rooted {counted(estimated, 'unrooted tree')} {', or else '.join(ways)}."
    if rootless := collection.counts.get("unrooted=as_written"):
        yield f"We took {counted(rootless, 'tree')} without a known root as rooted where written."
    screening = collection.screening
    filtered = screening.excluded_trees + screening.small_trees + screening.dropped_trees
    if skipped := collection.catalog.skipped_count() - filtered:
        reason = "a root or of " if policy == "skip" else ""
        yield f"We left out {counted(skipped, 'more tree')} for lack of {reason}usable species."


def _edges_and_copies(collection: Collection) -> Iterator[str]:
    settings = collection.settings
    if weak := collection.counts.get("weak_edges"):
        field = f" (value {settings.support_field})" if settings.support_field else ""
        scale = f" of {settings.support_max:g}" if settings.support_max else ""
        limit = f"{settings.min_support:g}%{scale}"
        yield f"We contracted {counted(weak, 'edge')} with support{field} below {limit}."
    if short := collection.counts.get("short_edges"):
        edges = counted(short, "inner edge")
        yield f"We contracted {edges} of length at most {settings.min_length:g}."
    if settings.duplicates == "prune" and collection.counts.get("pruned"):
        yield "Any species in separate places of one tree was removed from that tree."
    if collection.trees.samples:
        yield (
            "The individuals in each tree were reduced to species by their shallowest divergences "
            "(Maddison & Knowles 2006)"
            + ("; for quartets, every individual counted." if settings.policy.is_for_genes else ".")
        )


def _supertree(evidence: Evidence, summary: dict[str, Any]) -> Iterator[str]:
    merged, collection = evidence.merged, evidence.collection
    if _is_one_tree(collection):
        if collection.nested:
            yield "Inner labels were read as higher taxa."
        return
    if collection.nested:
        yield (
            "Inner labels were read as higher taxa, and ancestral compatibility was tested with "
            "BuildNT (Deng & Fernández-Baca 2017), treating polytomies as soft."
        )
    else:
        yield (
            "Compatibility of the rooted trees was tested with BuildST (Deng & Fernández-Baca "
            "2016), treating polytomies as soft."
        )
    components, conflicts = summary["components"], len(summary["conflicts"])
    if not conflicts:
        yield "The trees were compatible, and were combined by BUILD (Aho et al. 1981)."
    else:
        where = f" in {conflicts:,} of {components:,} components" if components > 1 else ""
        yield f"The trees were incompatible{where}."
        account, methods = merged.derivation.account, procedures(collection.settings.policy).methods
        yield from (sentence for step, sentence in methods.items() if step in account.steps)
        if account.keeps_clades:
            yield (
                "BUILD (Aho et al. 1981) then combined the "
                f"{counted(evidence.solved_kept, 'clade')} kept, with "
                f"{evidence.solved_rejected:,} rejected."
            )
        elif conflicts < components:
            yield "Compatible components have the tree of BUILD (Aho et al. 1981)."
    if components > 1 and not merged.taxonomy:
        yield f"The {components:,} components share no species, and were joined at the root."


def _backbone(summary: dict[str, Any]) -> Iterator[str]:
    if backbone := summary["backbone"]:
        yield (
            f"The result was constrained to display a backbone of {backbone['species']:,} species "
            f"({backbone['path']}), which had no part in support."
        )
    for role in filter(summary.get, ("backbone", "reference")):
        if summary[role]["clades_disputed"]:
            yield (
                f"We tested the clades of the {role} against their rivals in the unconstrained "
                "tree, by sign tests over the sources with Bonferroni's correction "
                f"(p = {summary[role]['p']:.2g})."
            )


def _placement(evidence: Evidence, summary: dict[str, Any]) -> Iterator[str]:
    ways = {
        "ages": "the ages of their nodes",
        "lengths": "branch lengths",
        "shape": "the shapes of the trees",
    }
    if ways.keys().isdisjoint(summary["chosen_by"]):
        return
    yield (
        "Where several trees fitted, we took the one that keeps clades together. The input "
        f"forces {counted(summary['forced']['yes'], 'clade')} of the result."
    )
    choices = evidence.choices
    if choices["input"]:
        yield f"We kept {counted(choices['input'], 'other clade')} just as an input tree has them."
    if chosen := [f"{choices[way]:,} by {words}" for way, words in ways.items() if choices[way]]:
        yield f"Of the new clades, we chose {' and '.join(chosen)}."


def _taxonomy(merged: Merged, summary: dict[str, Any]) -> Iterator[str]:
    collection, added = merged.collection, summary["placed_species"]
    if collection.listed:
        yield f"The result was pruned to {summary['species']:,} listed species."
        if added:
            yield (
                f"Of those, {added:,} that no tree has were attached to their relatives: those of "
                "their genus, or else of the lowest higher taxon with a member in the trees."
            )
        if lost := left_out(collection, merged.whole):
            names = some_of([name.replace("_", " ") for name in lost])
            yield f"We left out {len(lost):,} more ({names}), with no relative in the trees."
    elif merged.taxonomy:
        placed = f", which also placed {added:,} species that no tree had" if added else ""
        yield f"The taxa of a taxonomy were added last, where compatible{placed}."


def _afterwards(merged: Merged) -> Iterator[str]:
    settings = merged.collection.settings
    if edges := next((r.facts["edges"] for r in merged.remarks if r.template == COLLAPSED), 0):
        least = settings.collapse_below
        limit = "of 50% or less" if least == 50 else f"below {least:g}%"
        yield f"In the result, we contracted {counted(edges, 'edge')} with support {limit}."
    has_samples = merged.collection.has_samples
    if settings.bootstrap:
        yield (
            f"For {counted(settings.bootstrap, 'bootstrap replicate')} (seed {settings.seed}), we "
            "drew the sources with replacement"
            + (", and one tree of each sample drawn," if has_samples else "")
            + " and solved again."
        )
    if settings.resolutions and has_samples:
        yield (
            f"We made {counted(settings.resolutions, 'further tree')} (seed {settings.seed}) in "
            "the same way, each from one tree of every sample, and resolved them at random."
        )
    elif settings.resolutions:
        yield (
            f"We drew {counted(settings.resolutions, 'random binary resolution')} of the result "
            f"(seed {settings.seed})."
        )


def _evidence(summary: dict[str, Any]) -> Iterator[str]:
    subject = "the result"
    if reference := summary["reference"]:
        subject = (
            f"a reference tree ({reference['path']}), on the species that it shares with them,"
        )
    if summary["quartet_score"] is not None:
        yield (
            f"For each branch of {subject} we computed quartet frequencies, local posterior "
            "probabilities and lengths in coalescent units (Sayyari & Mirarab 2016), and gene "
            "concordance factors (Minh et al. 2020). We tested each for a polytomy (Sayyari & "
            "Mirarab 2018) and, by a two-sided binomial test, for unequal minor frequencies, both "
            "with Bonferroni's correction. The normalised quartet score is "
            f"{summary['quartet_score']:.3f}."
        )
        if summary["gene_flow"]["events"]:
            yield (
                "Unequal frequencies were traced to events of gene flow. Each was fitted as one "
                "cycle of a level-1 network, by the pseudolikelihood of the quartets among its "
                "groups (Solís-Lemus & Ané 2016)."
            )
        return
    if summary["trees"] == 1 and not reference:
        return
    yield (
        f"For each clade of {subject} we counted the input trees that contradict it, and the "
        "decisive ones, which hold it and have species of two of its children and of its "
        "siblings. A clade was called contested if it had fewer than two decisive trees for "
        "each against."
    )


def _lengths(summary: dict[str, Any]) -> Iterator[str]:
    if not (fit := summary["branch_lengths"]):
        return
    trees = counted(fit["trees_fitted"], "tree")
    if fit["kind"] == "coalescent":
        yield "Inner branches are in coalescent units, and tips have a nominal length of 1."
        return
    if fit["kind"] == "substitutions":
        yield (
            f"Branch lengths in substitutions were estimated from the quartets of {trees}, with a "
            "rate for each, and corrected for coalescence in the ancestors (after Tabatabaee et "
            "al. 2023)."
        )
        return
    if fit["kind"] == "distances":
        yield (
            f"Branch lengths, and a rate for each tree, were fitted to the edges of {trees} by "
            "non-negative least squares, with the model of ERaBLE (Binet et al. 2016)."
        )
        return
    if fit["nodes"]["fixed"]:
        yield (
            "The ages of the backbone were fixed. The other trees were scaled to it by the nodes "
            "that they share, and other nodes got the weighted median of their ages."
        )
    elif fit["trees_fitted"] == 1 and not fit["nodes"]["adjusted"]:
        yield "Node ages were taken from the one dated tree."
    else:
        yield (
            f"Node ages are weighted medians of the ages in {trees}, put in order by isotonic "
            "regression (least absolute deviations)."
        )
    if squeezed := fit["nodes"]["squeezed"]:
        yield f"We squeezed the age of {counted(squeezed, 'node')} to fit below a stem."
    if undated := fit["nodes"]["interpolated"]:
        yield f"We interpolated the age of {counted(undated, 'node')} that no tree dates."
