"""Trees with all their values, which are restricted and subset as a whole."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from itertools import compress
from math import nan
from typing import Any, NamedTuple, TypeAlias

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals, gather, gather_reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.reshape import Selector, concatenate, restrict_with_values

# Where a tree's root comes from. A tree is `ROOTLESS` only while the input is being prepared.
AS_GIVEN, ON_OUTGROUP, ESTIMATED, ROOTLESS = range(4)

Counts: TypeAlias = "array[Any]"
"""Whole numbers, unless trees that share a vote make some of them fractions."""

NO_INTS, NO_REALS = arrays.ints(0, 0), arrays.reals(0, 0)

# A value that is listed here follows its nodes or its trees through every operation.
_OF_NODES = ("lengths", "support", "heights", "is_measured")
_OF_TREES = ("roots", "weights", "read_as", "source", "shares", "is_sampled", "is_backbone")


class Profile(NamedTuple):
    """The paper's word for a collection of trees. A value that no setting needs is left empty."""

    forest: Forest
    lengths: Reals = NO_REALS
    """Of the edge above each node, and NaN where it has none."""
    support: Reals = NO_REALS
    """Like `lengths`, and from 0 to 1 whatever the file's scale."""
    roots: Ints = NO_INTS
    """Where each tree's root comes from."""
    weights: Reals | None = None
    """What each tree counts for: its given weight, times its share."""
    read_as: Ints = NO_INTS
    """The number of each tree in the files. The parts of a gene family share theirs."""
    names: list[str] = []  # noqa: RUF012
    """Of each species, and then of any that only the taxonomy has."""
    outgroup: Ints = NO_INTS
    """For each species, the first alternative of `outgroup` that names it, or -1."""
    samples: Profile | None = None
    """The edges of the same trees, with a leaf for every individual of a species."""
    heights: Reals = NO_REALS
    """Of each node, for placement: the higher it is, the sooner the engine expands it."""
    is_measured: Ints = NO_INTS
    """1 for each node whose height comes from lengths, on a scale that the trees share."""
    is_backbone: Ints = NO_INTS
    """1 for the user's backbone, while that is among the trees to be placed and dated."""
    source: Ints = NO_INTS
    """The trees of one source have the same number, and share one vote."""
    shares: Reals = NO_REALS
    """Each tree's part of that vote. Empty if every tree has a whole one."""
    is_sampled: Ints = NO_INTS
    """1 for each tree that is one of its source's alternatives, as in a posterior sample."""

    @property
    def votes(self) -> Reals:
        """`shares`, never empty."""
        return self.shares or arrays.reals(self.forest.tree_count, 1)

    @property
    def has_given_weights(self) -> bool:
        return bool(self.weights) and self.weights != self.shares

    def by_source(self) -> list[list[int]]:
        """The trees of each source, in the order of their first."""
        found: dict[int, list[int]] = {}
        for tree, source in enumerate(self.source or range(self.forest.tree_count)):
            found.setdefault(source, []).append(tree)
        return list(found.values())

    def sampled(self) -> list[list[int]]:
        """The trees of each source that is a sample."""
        sources = self.by_source() if 1 in self.is_sampled else []
        return [own for own in sources if self.is_sampled[own[0]]]

    @property
    def edges(self) -> tuple[Forest, Reals, Reals]:
        """What compiled functions take; `with_edges` takes what they return."""
        return self.forest, self.lengths, self.support

    def with_edges(self, forest: Forest, lengths: Reals, support: Reals) -> Profile:
        return self._replace(forest=forest, lengths=lengths, support=support)

    def reshaped(self, forest: Forest, origins: Ints) -> Profile:
        """Node v of `forest` has the values of the old node `origins[v]`."""
        return self._replace(forest=forest, **self._columns(_OF_NODES, gathered, origins))

    def restricted(self, keep_nodes: Ints) -> Profile:
        """Without the leaves and the edges that are not marked. The samples stay as they are."""
        forest, origins, *values = restrict_with_values(self.forest, keep_nodes, *self.edges[1:])
        rest = self._replace(lengths=NO_REALS, support=NO_REALS).reshaped(forest, origins)
        return rest.with_edges(forest, *values)

    def restricted_to_species(self, keep_species: Ints) -> Profile:
        """Species keep their numbers, and a tree may be left empty."""
        samples = self.samples and self.samples.restricted_to_species(keep_species)
        return self.restricted(gather(keep_species, self.forest.species))._replace(samples=samples)

    def without_empty_trees(self) -> Profile:
        left = arrays.ints_of(compress(range(self.forest.tree_count), self.forest.tree_sizes()))
        return self.subset(left)

    def subset(self, trees: Ints) -> Profile:
        """These trees in this order. Species keep their numbers."""
        forest, species = Selector(self.forest).take(trees)
        subset = self._values_of(trees, forest.relabel(species, self.forest.species_count))
        return subset._replace(samples=self.samples and self.samples.subset(trees))

    def take(self, trees: Ints, selector: Selector | None = None) -> tuple[Profile, Ints]:
        """These trees with their species numbered by first appearance, and the old numbers."""
        forest, species = (selector or Selector(self.forest)).take(trees)
        samples = self.samples and self.samples.subset(trees)
        if samples:
            new_numbers = arrays.ints(samples.forest.species_count, -1)
            for new, old in enumerate(species):
                new_numbers[old] = new
            samples = samples.relabel(new_numbers, len(species))
        taken = self._values_of(trees, forest)._replace(
            names=self.names and list(map(self.names.__getitem__, species)),
            outgroup=self.outgroup and gather(self.outgroup, species),
            samples=samples,
        )
        return taken, species

    def relabel(self, new_species: Ints, species_count: int) -> Profile:
        """The edges alone, with other numbers for the species."""
        return Profile(self.forest.relabel(new_species, species_count), *self.edges[1:])

    def with_values_of(self, trees: Ints) -> Profile:
        """Tree t has the root, weight and source of the old tree `trees[t]`."""
        return self._replace(**self._columns(_OF_TREES, gathered, trees))

    def _values_of(self, trees: Ints, forest: Forest) -> Profile:
        of_nodes = self._columns(_OF_NODES, values_of_trees, self.forest, trees)
        return self.with_values_of(trees)._replace(forest=forest, **of_nodes)

    def _columns(self, names: Sequence[str], take: Callable[..., Any], *how: Any) -> dict[str, Any]:
        return {name: take(values, *how) for name in names if (values := getattr(self, name))}


def gathered(values: array[Any], places: Ints) -> array[Any]:
    return gather_reals(values, places) if values.typecode == "d" else gather(values, places)


def concatenate_edges(parts: Sequence[Profile], species_count: int) -> tuple[Forest, Reals, Reals]:
    """Of profiles that number their species alike. Values that only some have are NaN in others."""

    def filled(columns: list[Reals]) -> Reals:
        values = arrays.reals(0, 0)
        for part, column in zip(parts, columns, strict=True) if any(columns) else ():
            values += column or arrays.reals(part.forest.node_count, nan)
        return values

    forest = concatenate([part.forest for part in parts], species_count)
    return forest, filled([p.lengths for p in parts]), filled([p.support for p in parts])


def values_of_trees(values: Reals, forest: Forest, trees: Ints) -> Reals:
    taken = values[:0]
    for tree in trees if values else ():
        taken += values[forest.start[tree] : forest.start[tree + 1]]
    return taken


def in_input_order(parts: Sequence[tuple[Ints, Profile]]) -> Profile:
    """Each part has a tree for each of its numbers, and any further trees come last."""
    count, places = sum(len(trees) for trees, _ in parts), arrays.ints(0, 0)
    for trees, part in parts:
        places += trees + arrays.ints(part.forest.tree_count - len(trees), count)
    edges = concatenate_edges([part for _, part in parts], parts[0][1].forest.species_count)
    order = arrays.ints_of(sorted(range(len(places)), key=places.__getitem__))
    return Profile(*edges).subset(order)
