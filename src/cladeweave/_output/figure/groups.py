"""Names for groups of species that no taxon names. `overview.js` gives the same."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import chain

from cladeweave._evidence.evidence import Evidence
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints

SAMPLE, WORDS, LETTERS = 2000, 3, 32
GENUS = "^([A-Za-z][a-z]+) [a-z]"
_GENUS = re.compile(GENUS)

Spans = list[tuple[int, int]]
"""Ranges of nodes in preorder."""


def readable(name: str, evidence: Evidence) -> str:
    return name if evidence.collection.settings.exact_names else name.replace("_", " ")


class GroupNames:
    def __init__(self, evidence: Evidence, ends: Ints) -> None:
        self.evidence, self.ends, self.size = evidence, ends, evidence.clades.size
        self.taxa = sorted(evidence.clade_names)
        self.leaves = arrays.indices_of(self.size, 1)
        self._genus_at = cache(self._genus)  # on a ladder, every clade asks for the same

    def own(self, node: int) -> str:
        """Of a species or a taxon; otherwise empty."""
        evidence, species = self.evidence, self.evidence.tree.species[node]
        name = evidence.names[species] if species >= 0 else evidence.clade_names.get(node, "")
        return readable(name, evidence)

    def of_clade(self, node: int) -> tuple[str, bool]:
        if own := self.own(node):
            return own, self.size[node] == 1
        return self.of([(node, self.ends[node])])

    def places(self, spans: Spans) -> list[range]:
        """Where their species are in `leaves`."""
        return [range(*(bisect_left(self.leaves, end) for end in span)) for span in spans]

    def of(self, spans: Spans) -> tuple[str, bool]:
        """Its largest taxa, or else genera; and whether those are genera, to be set in italics."""
        places = self.places(spans)
        size = sum(map(len, places))
        taxa = sorted(self._outermost_taxa(spans), key=lambda node: -self.size[node])
        if 2 * sum(map(self.size.__getitem__, taxa)) >= size:
            return _listed(
                [(self.own(node), self.size[node]) for node in taxa[:WORDS]], size
            ), False

        step = size // SAMPLE + 1
        genera = Counter(map(self._genus_at, chain(*(own[::step] for own in places))))
        return _listed(genera.most_common(WORDS), genera.total()), True

    def _genus(self, place: int) -> str:
        name = self.own(self.leaves[place])
        return match[1] if (match := _GENUS.match(name)) else name

    def _outermost_taxa(self, spans: Spans) -> Iterator[int]:
        for low, high in spans:
            place = bisect_left(self.taxa, low)
            while place < len(self.taxa) and (node := self.taxa[place]) < high:
                is_within = self.ends[node] <= high
                if is_within:
                    yield node
                place = bisect_left(self.taxa, self.ends[node] if is_within else node + 1)


def _listed(largest: list[tuple[str, int]], total: int) -> str:
    if len(largest) > 2 and sum(len(word) for word, _ in largest) > LETTERS:
        largest = largest[:2]
    is_all = sum(count for _, count in largest) == total
    return ", ".join(word for word, _ in largest) + ("" if is_all else "…")
