"""How far each tree's shape is from that of the others, judged without a species tree.

A tree whose labels are mixed up is wrong everywhere, so a fixed sample of quartets shows it.
"""

from __future__ import annotations

from itertools import chain, combinations, islice
from math import comb, nan
from zlib import crc32

from cladeweave._prepare.filters.branches import FEWEST_TREES
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.forest import Forest

PANEL, MOST_QUARTETS = 32, 2000
# Among fewer species one misplaced lineage, which lineage sorting explains, is in most quartets.
FEWEST_SPECIES, FEWEST_QUARTETS = 10, 30
ABSENT, UNRESOLVED = -1, 3


def contradicted_shares(forest: Forest, names: list[str]) -> Reals:
    """For each tree, the share of the agreed quartets on its species that it
    contradicts, or NaN."""
    uses = arrays.tally(forest.species, forest.species_count)
    common = [species for species, count in enumerate(uses) if count >= FEWEST_TREES]
    # A checksum breaks ties, since neighbours in the alphabet or in the input are close relatives.
    common.sort(key=lambda s: (-uses[s], crc32(names[s].encode(errors="replace")), names[s]))
    panel = common[:PANEL]
    if len(panel) < FEWEST_SPECIES:
        return arrays.reals(forest.tree_count, nan)
    step = comb(len(panel), 4) // MOST_QUARTETS + 1
    quartets = arrays.ints(0, 0)
    quartets.extend(chain(*islice(combinations(range(len(panel)), 4), 0, None, step)))
    sample = _Sample(forest, panel, quartets)
    return sample.contradicted(sample.agreed())


class _Sample:
    """The species of the panel are numbered by their place in it."""

    def __init__(self, forest: Forest, panel: list[int], quartets: Ints) -> None:
        self.start, self.parent, self.species = forest.start, forest.parent, forest.species
        self.place = arrays.ints(forest.species_count, -1)
        for place, species in enumerate(panel):
            self.place[species] = place
        self.quartets, self.width = quartets, len(panel)
        self.depth = arrays.ints(2 * max(forest.tree_sizes()), 0)
        # Of the tree that was loaded last:
        self.copies = arrays.ints(self.width, 0)
        self.shared_depth = arrays.ints(self.width * self.width, 0)
        self.seen, self.lowest = arrays.ints(self.width, 0), arrays.ints(self.width, 0)

    def agreed(self) -> Ints:
        """The resolution that two thirds of the trees that resolve a quartet have, or -1."""
        count = len(self.quartets) // 4
        votes = arrays.scratch(4 * count, 0)
        for tree in range(len(self.start) - 1):
            if self._load(tree):
                for quartet in range(count):
                    found = self._resolution(quartet)
                    if found != ABSENT:
                        votes[4 * quartet + found] += 1
        result = arrays.ints(count, -1)
        for quartet in range(count):
            total = votes[4 * quartet] + votes[4 * quartet + 1] + votes[4 * quartet + 2]
            for found in range(3):
                if 3 * votes[4 * quartet + found] >= 2 * total and total >= FEWEST_TREES:
                    result[quartet] = found
        return result

    def contradicted(self, agreed: Ints) -> Reals:
        result = arrays.reals(len(self.start) - 1, nan)
        for tree in range(len(self.start) - 1):
            if self._load(tree):
                held = against = 0
                for quartet in range(len(agreed)):
                    found = self._resolution(quartet)
                    if agreed[quartet] >= 0 and found != ABSENT:
                        held += 1
                        against += found != UNRESOLVED and found != agreed[quartet]
                if held >= FEWEST_QUARTETS:
                    result[tree] = 1.0 * against / held
        return result

    def _load(self, tree: int) -> bool:
        """Whether the tree has enough of the panel. A species that it repeats does not count."""
        root, end = self.start[tree], self.start[tree + 1]
        if end - root <= FEWEST_SPECIES:
            return False
        for place in range(self.width):
            self.copies[place] = 0
        count = single = 0
        top = end  # the least depth of a parent since the panel's last leaf
        for node in range(root + 1, end):
            self.depth[node - root] = self.depth[self.parent[node] - root] + 1
            top = min(top, self.depth[node - root] - 1)
            place = self.place[self.species[node]] if self.species[node] >= 0 else -1
            if place < 0:
                continue
            self.copies[place] += 1
            if self.copies[place] == 1:
                for i in range(count):
                    self.lowest[i] = min(self.lowest[i], top)
                    self.shared_depth[self.seen[i] * self.width + place] = self.lowest[i]
                    self.shared_depth[place * self.width + self.seen[i]] = self.lowest[i]
                self.seen[count], self.lowest[count] = place, end
                count, top = count + 1, end
        for place in range(self.width):
            single += self.copies[place] == 1
        return single >= FEWEST_SPECIES

    def _resolution(self, quartet: int) -> int:
        """The pairs that the tree joins have the deepest common ancestors, wherever its root is."""
        a, b = self.quartets[4 * quartet], self.quartets[4 * quartet + 1]
        c, d = self.quartets[4 * quartet + 2], self.quartets[4 * quartet + 3]
        if not self.copies[a] == self.copies[b] == self.copies[c] == self.copies[d] == 1:
            return ABSENT
        first = self.shared_depth[a * self.width + b] + self.shared_depth[c * self.width + d]
        second = self.shared_depth[a * self.width + c] + self.shared_depth[b * self.width + d]
        third = self.shared_depth[a * self.width + d] + self.shared_depth[b * self.width + c]
        if first == second == third:
            return UNRESOLVED
        return 0 if second == third else 1 if first == third else 2
