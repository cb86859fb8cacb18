"""Witnesses in names and words."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.errors import CladeweaveError
from cladeweave._base.wording import counted
from cladeweave._build.witness.search import Witness
from cladeweave._build.witness.shrinking import minimised
from cladeweave._prepare.collection import Collection
from cladeweave._trees.arrays import gather
from cladeweave._trees.newick_writer import write_trees
from cladeweave._trees.reshape import name_ranks, sort_children

SHOWN_CONFLICTS = 20
SHOWN_TREES = 50


class Conflict(NamedTuple):
    """Input trees that cannot all be right, cut down to the species that show it."""

    component: int
    """The number of the component, from 1, as in components.tsv."""
    trees: list[str]
    """The ids of the trees."""
    witness: list[str]
    """Each of those trees as Newick, restricted to `species`."""
    species: list[str]
    minimal: bool
    """False if the search stopped at its work limit; the conflict is real all the same."""
    explanation: str

    def __str__(self) -> str:
        if len(self.species) == 3:
            return self.explanation
        lines = [
            f"  {tree}  {newick}" for tree, newick in zip(self.trees, self.witness, strict=True)
        ]
        if len(lines) > SHOWN_TREES:
            lines[SHOWN_TREES:] = [
                f"  and {len(lines) - SHOWN_TREES:,} more, listed in summary.json"
            ]
        return "\n".join([self.explanation, *lines])


class IncompatibleError(CladeweaveError):
    """The trees conflict, and `on_conflict` is `fail`. `conflicts` holds the proofs."""

    _exit_code = 1

    def __init__(self, conflicts: list[Conflict]) -> None:
        super().__init__(conflicts)
        self.conflicts = conflicts

    def __str__(self) -> str:
        return (
            f"the trees are incompatible and on_conflict is fail.\n{describe_all(self.conflicts)}\n"
            "Correct or remove these trees, or set on_conflict to vote or ranked for a supertree."
        )


def describe_all(conflicts: list[Conflict]) -> str:
    lines = [f"component {c.component}: {c}" for c in conflicts[:SHOWN_CONFLICTS]]
    if len(conflicts) > SHOWN_CONFLICTS:
        more = counted(len(conflicts) - SHOWN_CONFLICTS, "more incompatible component")
        lines.append(f"and {more}; `cladeweave run` lists all in summary.json.")
    return "\n".join(lines)


def name_conflicts(collection: Collection, witnesses: list[Witness]) -> list[Conflict]:
    component_of = collection.components.of_tree
    witnesses = minimised(sorted(witnesses, key=lambda w: component_of[w.trees[0]]))
    return [name_conflict(w, component_of[w.trees[0]] + 1, collection) for w in witnesses]


def name_conflict(witness: Witness, component: int, collection: Collection) -> Conflict:
    names = [collection.names[species] for species in witness.species]
    forest = sort_children(witness.forest, name_ranks(names))
    ids = [collection.catalog.tree_id(tree) for tree in witness.trees]
    newicks = write_trees(forest, names, collection.settings.exact_names).split("\n")[:-1]
    if len(names) == 3:
        one, other = (
            {s for s, above in zip(forest.species, forest.parent, strict=True) if above == clade}
            for clade in forest.clades()
        )
        pivot, first, second = (names[s.pop()] for s in (one & other, one - other, other - one))
        explanation = (
            f"{ids[0]} puts {pivot} closer to {first} than to {second}; "
            f"{ids[1]} puts {pivot} closer to {second} than to {first}."
        )
    else:
        explanation = (
            f"No tree agrees with all of these {len(ids):,} trees on {len(names):,} species"
        )
        explanation += (
            "; without any one tree or species, the rest would agree."
            if witness.minimal
            else ". The example is not minimised: the search for a smaller one reached its limit."
        )
    for tip in collection.screening.misplaced:
        if tip.species[0] in names and tip.tree in gather(collection.catalog.used, witness.trees):
            explanation += (
                f" {tip.species[0]} may be misplaced in {collection.catalog.id_as_read(tip.tree)}."
            )
    return Conflict(component, ids, newicks, sorted(names), witness.minimal, explanation)
