"""Witnesses with higher taxa, in names and words."""

from __future__ import annotations

from cladeweave._build.witness.witness import Witness
from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge.conflicts import Conflict, name_conflict
from cladeweave._solve.nested.witnesses import minimised
from cladeweave._trees.forest import Forest
from cladeweave._trees.named_trees import names_apart, newick
from cladeweave._trees.profile import Profile
from cladeweave._trees.semi_labelled import named_inner_nodes, without_needless_nodes


def name_conflicts(collection: Collection, witnesses: list[Witness]) -> list[Conflict]:
    conflicts, component_of = [], collection.components.of_tree
    for witness in minimised(sorted(witnesses, key=lambda w: min(w.trees))):
        name = _with_taxa if named_inner_nodes(witness.forest) else name_conflict
        conflicts.append(name(witness, component_of[witness.trees[0]] + 1, collection))
    return sorted(conflicts, key=lambda conflict: conflict.component)


def _with_taxa(witness: Witness, component: int, collection: Collection) -> Conflict:
    names = [collection.names[name] for name in witness.species]
    forest = without_needless_nodes(witness.forest)
    ids = [collection.catalog.tree_id(tree) for tree in witness.trees]
    plain, taxa = names_apart(Profile(forest, names=names))
    text = newick(plain, collection.settings.exact_names, taxa)
    newicks = text.split("\n")[:-1]
    if len(names) <= 3:  # so small a conflict is shown by its explanation alone
        holder = forest.species[named_inner_nodes(forest)[0]]
        claims = [_claim(forest, tree, names, holder) for tree in range(forest.tree_count)]
        said = (f"{i} {c or 'has ' + n[:-1]}" for i, c, n in zip(ids, claims, newicks, strict=True))
        explanation = "; ".join(said) + "."
    else:
        explanation = (
            f"No tree agrees with all of these {len(ids):,} trees on {len(names):,} taxa"
        ) + (
            "; without any one tree or taxon, the rest would agree."
            if witness.minimal
            else ". The example is not minimised: the search for a smaller one reached its limit."
        )
    return Conflict(component, ids, newicks, sorted(names), witness.minimal, explanation)


def _claim(forest: Forest, tree: int, names: list[str], holder: int) -> str:
    """What a tree of two names says. `holder` is a name that has members in some tree."""
    labels = forest.species[forest.start[tree] : forest.start[tree + 1]]
    if len(labels) - labels.count(-1) != 2:
        return ""
    if labels[0] >= 0:
        return f"puts {names[labels[1]]} inside {names[labels[0]]}"
    first, second = sorted(labels[1:], key=lambda name: name == holder)
    return f"puts {names[first]} outside {names[second]}"
