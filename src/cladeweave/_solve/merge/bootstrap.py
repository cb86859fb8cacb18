"""The setting `bootstrap`: a replicate's tree, and how often the replicates have each clade."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import nan

from cladeweave._base.remarks import Log
from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge.merged import Merged, Phylogeny
from cladeweave._solve.merge.supertree import placed
from cladeweave._solve.solver import Solution
from cladeweave._trees import arrays, codes
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.forest import Forest
from cladeweave._trees.newick_writer import newick_labels, write_labelled
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import name_ranks, restrict_to_species, sort_children


def bootstrap_tree(drawn: Collection, solution: Solution, lost: Ints) -> Profile:
    """Without lengths or lost species. It has names only where nested taxa give it its own."""
    collection, whole, _ = placed(drawn, solution, Log())
    names, listed = whole.names, collection.listed
    is_kept = listed.is_listed[:] if listed else arrays.ints(len(names), 1)
    if drawn.nested:
        lost_names = set(map(drawn.names.__getitem__, lost))
        lost = arrays.ints_of(own for own, name in enumerate(names) if name in lost_names)
    arrays.mark(is_kept, lost, 0)
    return Profile(restrict_to_species(whole.tree, is_kept), names=names if drawn.nested else [])


def bootstrap_lines(merged: Merged, trees: Iterable[Profile]) -> Iterator[str]:
    exact, names = merged.collection.settings.exact_names, merged.whole.names
    mark = "[&U]" if merged.final.root_is_arbitrary else ""
    usual = newick_labels(names, exact), name_ranks(names)
    for tree in trees:
        own = tree.names
        labels, ranks = (newick_labels(own, exact), name_ranks(own)) if own else usual
        forest = tree.forest
        text = forest.node_count and write_labelled(
            sort_children(forest, ranks), labels, None, None
        )
        yield mark + (text or ";\n")


def with_bootstrap(merged: Merged, trees: Iterable[Profile]) -> Merged:
    if not (count := merged.collection.settings.bootstrap):
        return merged
    counter = _Recoveries(merged.subject, merged.collection)
    for tree in trees:
        counter.see(tree.forest, tree.names or merged.whole.names)
    percentages = arrays.reals(merged.subject.tree.node_count, nan)
    for clade, times in counter.times.items():
        percentages[clade] = 100 * times / count
    return merged._replace(bootstrap=percentages)


class _Recoveries:
    """A replicate has a clade if it shows it with species from two children and from a sibling.

    Sets of species are told apart by their codes. Under an arbitrary root, a set and the rest of
    its component are one split.
    """

    def __init__(self, subject: Phylogeny, collection: Collection) -> None:
        self.tree = tree = subject.tree
        self.number = {subject.names[own]: own for own in tree.species if own >= 0}
        # Species that no tree has go with the first component.
        components = collection.components.of_species + arrays.ints(tree.species_count, 0)
        self.component = components if subject.root_is_arbitrary else None
        self.times = dict.fromkeys(tree.clades(), 0)
        self.halves = [1, tree.subtree_ends()[1]] if tree.parent.count(0) == 2 else []
        if self.component and self.halves and max(tree.species[half] for half in self.halves) >= 0:
            for half in self.halves:  # the edge of a tip is no finding
                self.times.pop(half, None)

    def see(self, replicate: Forest, names: list[str]) -> None:
        theirs, ours = arrays.longs(len(names), 0), arrays.longs(self.tree.species_count, 0)
        totals: dict[int, int] = {}
        for species in replicate.species:
            if species >= 0 and (own := self.number.get(names[species], -1)) >= 0:
                theirs[species] = ours[own] = codes.mix(codes.mix(own))
                if self.component:
                    component = self.component[own]
                    totals[component] = codes.add(totals.get(component, 0), ours[own])
        held = set(codes.clade_codes(replicate, theirs))
        code, parent = codes.clade_codes(self.tree, ours), self.tree.parent
        # Where a node has just the species of its parent, both edges are one, and neither is shown.
        hidden = {v for v in range(1, len(code)) if code[v] == code[parent[v]]}
        hidden.update([parent[v] for v in hidden])
        if self.component and not hidden.isdisjoint(self.halves):
            hidden.update(self.halves)
        first = gather(self.component, self.tree.first_species()) if self.component else None
        for clade in self.times.keys() - hidden:
            rest = codes.add(totals.get(first[clade], 0), -code[clade]) if first else code[clade]
            self.times[clade] += code[clade] in held or rest in held
