"""The input of a replicate: one tree of each sample, and for the bootstrap, sources drawn anew."""

from __future__ import annotations

from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate
from random import Random

from cladeweave._prepare.collection import Collection
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.components import find_components
from cladeweave._trees.profile import NO_INTS, Profile


class Draws:
    """Each depends only on the input, the seed and its own number.

    Of `Random`, only `random()` is used, whose sequence every version of Python keeps.
    """

    def __init__(self, collection: Collection) -> None:
        trees, settings = collection.trees, collection.settings
        self.trees, self.seed, self.sources = trees, settings.seed, trees.by_source()
        self.collection = collection._replace(
            settings=settings._replace(resolutions=0, bootstrap=0, reference=None), reference=None
        )
        self.summed_shares = {
            own[0]: list(accumulate(trees.votes[t] for t in own)) for own in trees.sampled()
        }
        self._turns = lru_cache(len(self.sources))(self._shuffled)

    def for_resolution(self, number: int) -> Collection:
        """No tree of a sample is drawn again before all have been, if their shares are equal."""
        drawn = []
        for place, own in enumerate(self.sources):
            if own[0] in self.summed_shares:
                done, turn = divmod(number, len(own))
                own = [self._tree_at(own, self._turns(place, done)[turn])]
            drawn.append(own)
        return self._collection_of(drawn)[0]

    def for_bootstrap(self, number: int) -> tuple[Collection, Ints]:
        """And which species the drawn trees lack."""
        chance, count = Random(f"bootstrap {self.seed} {number}").random, len(self.sources)
        # In input order, which is that of rank.
        places = sorted(int(chance() * count) for _ in range(count))
        return self._collection_of([
            [self._tree_at(own, chance())] if own[0] in self.summed_shares else own
            for own in map(self.sources.__getitem__, places)
        ])  # fmt: skip

    def _shuffled(self, place: int, done: int) -> list[float]:
        """A point in each of as many equal parts of 0 to 1 as the sample has trees."""
        chance, count = Random(f"turns {self.seed} {place} {done}").random, len(self.sources[place])
        return sorted(((part + chance()) / count for part in range(count)), key=lambda _: chance())

    def _tree_at(self, own: list[int], point: float) -> int:
        summed = self.summed_shares[own[0]]
        return own[bisect_right(summed, point * summed[-1], hi=len(own) - 1)]

    def _collection_of(self, drawn: list[list[int]]) -> tuple[Collection, Ints]:
        """Lost species stay as unresolved trees of their own, so that all keep their numbers."""
        given = self.trees
        chosen = arrays.ints_of(tree for own in drawn for tree in own)
        trees = _with_whole_votes(given.subset(chosen))
        sources = arrays.ints_of(source for source, own in enumerate(drawn) for _ in own)
        is_lost = arrays.where(arrays.tally(trees.forest.species, given.forest.species_count), 0)
        if 1 in is_lost:
            is_kept = gather(is_lost, given.forest.species)
            holders = arrays.marked(given.forest.sum_by_tree(arrays.where(is_kept, 1)))
            both = _with_whole_votes(given.subset(chosen + holders))
            first = trees.forest.node_count
            is_kept = arrays.where(gather(is_lost, both.forest.species[first:]), 1)
            trees = both.restricted(arrays.ints(first, 1) + is_kept)
            sources += arrays.count(len(drawn), len(drawn) + len(holders))
        trees = trees._replace(source=sources, is_sampled=NO_INTS)
        catalog = self.collection.catalog._replace(used=trees.read_as)
        components = find_components(trees.forest)
        collection = self.collection._replace(trees=trees, components=components, catalog=catalog)
        return collection, arrays.marked(is_lost)


def _with_whole_votes(trees: Profile) -> Profile:
    """A tree that was drawn from a sample speaks for all of it."""
    if trees.weights and trees.shares:
        for tree in arrays.marked(trees.is_sampled):
            trees.weights[tree] /= trees.shares[tree] or 1
            trees.shares[tree] = 1
    return trees
