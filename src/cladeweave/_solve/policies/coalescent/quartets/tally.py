"""Quartet counts for many sets of four parts: on all cores, and never twice for one set."""

from __future__ import annotations

from collections.abc import Iterable

from cladeweave._base.parallel import map_in_order
from cladeweave._solve.policies.coalescent.quartets.binary_genes import BinaryGenes, plain_genes
from cladeweave._solve.policies.coalescent.quartets.counter import QuartetCounter
from cladeweave._solve.policies.coalescent.quartets.edges import Parts
from cladeweave._solve.policies.coalescent.quartets.genes import Genes

LEAVES_PER_PROCESS = 10_000_000
OVERHEAD = 2_000
PRIME = 524_536_074_374_708_804_266_078_723  # of 89 bits, with no pattern in them


class Tally:
    def __init__(self, genes: BinaryGenes, per_gene: bool = False) -> None:
        self._counter, self._per_gene = QuartetCounter(genes), per_gene
        self.cost = genes.forest.leaf_count() + genes.forest.species_count + OVERHEAD
        """That of one count, in leaves."""
        self._known: dict[tuple[int, ...], tuple[float, ...]] = {}

    @property
    def counted(self) -> int:
        return len(self._known)

    def prepare(self, wanted: Iterable[Parts]) -> None:
        """Count ahead of `weights`."""
        new = {key: parts for parts in wanted if (key := _key(parts)) not in self._known}
        counts = map_in_order(
            self._count, list(new.values()), [self.cost] * len(new), LEAVES_PER_PROCESS
        )
        self._known.update(zip(new, counts, strict=True))

    def weights(self, parts: Parts) -> tuple[float, float, float]:
        """For the parts a, b, c and d, the weights of ab|cd, ac|bd and ad|bc."""
        found, (ab, ac, ad) = self._found(parts)
        return found[ab], found[ac], found[ad]

    def counts(self, parts: Parts) -> tuple[list[float], list[float], float]:
        """With `per_gene`: the weights, the trees that have each split, and those that could."""
        found, order = self._found(parts)
        return [found[r] for r in order], [found[3 + r] for r in order], found[6]

    def _found(self, parts: Parts) -> tuple[tuple[float, ...], tuple[int, int, int]]:
        if (key := _key(parts)) not in self._known:
            self._known[key] = self._count(parts)
        a, b, c, d = map(sorted(parts).index, parts)
        # Two of the places 0 to 3 are on one side of the resolution that their xor numbers.
        return self._known[key], ((a ^ b) - 1, (a ^ c) - 1, (a ^ d) - 1)

    def _count(self, parts: Parts) -> tuple[float, ...]:
        return self._counter.count(tuple(sorted(parts)), self._per_gene)


def _key(parts: Parts) -> tuple[int, ...]:
    """Remainders, since the bit sets of all the counts on many species would fill the memory."""
    first, second, third, last = sorted(parts)
    return first % PRIME, second % PRIME, third % PRIME, last.bit_length()


def votes_of(genes: Genes) -> Tally:
    return Tally(plain_genes(genes), per_gene=True)


def exceeds(weight: float, rival: float) -> bool:
    """By more than rounding can explain."""
    return weight > rival * (1 + 1e-11)
