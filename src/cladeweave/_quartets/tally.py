"""Quartet counts for many sets of four parts: on all cores, and never twice for one set."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from cladeweave._base.parallel import map_in_order
from cladeweave._quartets.binary_genes import BinaryGenes, plain_genes
from cladeweave._quartets.counter import QuartetCounter
from cladeweave._quartets.edges import Parts
from cladeweave._quartets.genes import Genes

LEAVES_PER_PROCESS = 10_000_000
OVERHEAD = 2_000
PRIME = 524_536_074_374_708_804_266_078_723  # of 89 bits, with no pattern in them


Key = tuple[int, ...]
Counts = dict[Key, tuple[float, ...]]
Weights = tuple[float, float, float]
"""For the parts a, b, c and d, those of ab|cd, ac|bd and ad|bc."""


class Tally:
    """Counts that another job made `ahead` are taken as if they were made here when asked for."""

    def __init__(
        self, genes: BinaryGenes, per_gene: bool = False, ahead: Counts | None = None
    ) -> None:
        self._counter, self._per_gene = QuartetCounter(genes), per_gene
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

    def all_counts(self, wanted: Sequence[Parts]) -> list[tuple[list[float], list[float], float]]:
        """With `per_gene`: the weights, the trees that have each split, and those that could."""
        return [
            ([found[r] for r in order], [found[3 + r] for r in order], found[6])
            for found, order in self._found(wanted)
        ]

    def _found(
        self, wanted: Sequence[Parts]
    ) -> Iterator[tuple[tuple[float, ...], tuple[int, int, int]]]:
        keys, new = _keys(wanted), {}
        for key, parts in zip(keys, wanted, strict=True):
            if key in self._ahead:
                self.known[key] = self._ahead[key]
            elif key not in self.known:
                new[key] = parts
        if new:
            costs = [self.cost] * len(new)
            counts = map_in_order(self._count, list(new.values()), costs, LEAVES_PER_PROCESS)
            self.known.update(zip(new, counts, strict=True))
        for key, parts in zip(keys, wanted, strict=True):
            a, b, c, d = map(sorted(parts).index, parts)
            # Two of the places 0 to 3 are on one side of the resolution that their xor numbers.
            yield self.known[key], ((a ^ b) - 1, (a ^ c) - 1, (a ^ d) - 1)

    def _count(self, parts: Parts) -> tuple[float, ...]:
        return self._counter.count(tuple(sorted(parts)), self._per_gene)


def _keys(wanted: Sequence[Parts]) -> list[Key]:
    """Remainders, since the bit sets of all the counts on many species would fill the memory."""
    # Neighbouring counts share the same objects, and dividing one takes microseconds.
    remainders: dict[int, int] = {}
    keys: list[Key] = []
    for *smaller, last in map(sorted, wanted):
        for part in smaller:
            if id(part) not in remainders:
                remainders[id(part)] = part % PRIME
        keys.append((*(remainders[id(part)] for part in smaller), last.bit_length()))
    return keys


def votes_of(genes: Genes, ahead: Counts | None = None) -> Tally:
    return Tally(plain_genes(genes), True, ahead)


def exceeds(weight: float, rival: float) -> bool:
    """By more than rounding can explain."""
    return weight > rival * (1 + 1e-11)
