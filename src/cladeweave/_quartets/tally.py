"""Quartet counts for many sets of four parts: on all cores, and never twice for one set."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar, cast

from cladeweave._base.parallel import map_in_order
from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.counter import QuartetCounter
from cladeweave._quartets.edges import Around
from cladeweave._quartets.genes import Genes
from cladeweave._quartets.lineup import Lineup, Parts

LEAVES_PER_PROCESS = 10_000_000
OVERHEAD = 2_000
FEW = 8
"""So many counts repay neither sorting nor a process."""

Result = TypeVar("Result")
Counts = dict[Parts, tuple[float, ...]]
"""The parts are sorted."""
Weights = tuple[float, float, float]
"""For the parts a, b, c and d, those of ab|cd, ac|bd and ad|bc."""


class Tally:
    """Counts that another job made `ahead` are taken as if they were made here when asked for."""

    def __init__(
        self,
        genes: BinaryGenes,
        lineup: Lineup,
        per_gene: bool = False,
        ahead: Counts | None = None,
    ) -> None:
        self.lineup, self._counter, self._per_gene = lineup, QuartetCounter(genes, lineup), per_gene
        self.cost = genes.forest.leaf_count() + genes.forest.species_count + OVERHEAD
        """That of one count, in leaves."""
        self.known: Counts = {}
        self._ahead = ahead or {}

    @property
    def counted(self) -> int:
        return len(self.known)

    def weights(self, parts: Parts) -> Weights:
        return self.all_weights([parts])[0]

    def all_weights(self, wanted: Sequence[Parts]) -> list[Weights]:
        return [(found[ab], found[ac], found[ad]) for found, (ab, ac, ad) in self._found(wanted)]

    def around(self, edges: dict[int, Around]) -> dict[int, Weights]:
        weights = self.all_weights([around.parts for around in edges.values()])
        return dict(zip(edges, weights, strict=True))

    def all_counts(self, wanted: Sequence[Parts]) -> list[tuple[list[float], list[float], float]]:
        """With `per_gene`: the weights, the trees that have each split, and those that could."""
        return [
            ([found[r] for r in order], [found[3 + r] for r in order], found[6])
            for found, order in self._found(wanted)
        ]

    def _found(
        self, wanted: Sequence[Parts]
    ) -> Iterator[tuple[tuple[float, ...], tuple[int, int, int]]]:
        keys = cast("list[Parts]", [tuple(sorted(parts)) for parts in wanted])
        if new := [key for key in keys if key not in self.known]:
            self.known.update((key, self._ahead[key]) for key in new if key in self._ahead)
            new = [key for key in dict.fromkeys(new) if key not in self.known]
            self.known.update(zip(new, for_each(self._count, new, self.cost), strict=True))
        for key, parts in zip(keys, wanted, strict=True):
            a, b, c, d = map(key.index, parts)
            # Two of the places 0 to 3 are on one side of the resolution that their xor numbers.
            yield self.known[key], ((a ^ b) - 1, (a ^ c) - 1, (a ^ d) - 1)

    def _count(self, parts: Parts) -> tuple[float, ...]:
        return self._counter.count(parts, self._per_gene)


def for_each(count: Callable[[Parts], Result], wanted: list[Parts], cost: int) -> list[Result]:
    """On all cores, and in an order in which few species change their part from one to the next."""
    if len(wanted) <= FEW:
        return list(map(count, wanted))
    order = sorted(range(len(wanted)), key=lambda place: _whereabouts(wanted[place]))
    found = map_in_order(count, [wanted[p] for p in order], [cost] * len(order), LEAVES_PER_PROCESS)
    return list(map(dict(zip(order, found, strict=True)).__getitem__, range(len(order))))


def _whereabouts(parts: Parts) -> tuple[int, tuple[int, ...]]:
    """Those that cut off equally many species are taken together, along the line."""
    *smaller, (second_size, _), _ = sorted([(part.size, part) for part in parts])
    return second_size.bit_length() // 2, smaller[0][1] or smaller[1][1]


def votes_of(genes: Genes, lineup: Lineup, ahead: Counts | None = None) -> Tally:
    return Tally(BinaryGenes(genes), lineup, True, ahead)


def exceeds(weight: float, rival: float) -> bool:
    """By more than rounding can explain."""
    return weight > rival * (1 + 1e-11)
