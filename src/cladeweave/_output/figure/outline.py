"""What the figure shows of the tree and its evidence, as plain data."""

from __future__ import annotations

from collections import defaultdict
from math import inf, isnan
from typing import NamedTuple

from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.forced.clades import NO, YES
from cladeweave._evidence.standing import FIRM
from cladeweave._output.figure.groups import GroupNames, Spans
from cladeweave._output.figure.overview import Overview
from cladeweave._output.results.cells import as_ints
from cladeweave._solve.lengths.result import DIVIDED, INTERPOLATED, UNKNOWN
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints

WHOLE_UP_TO, OVERVIEW_ROWS = 150, 56
NOT_MEASURED = (INTERPOLATED, DIVIDED, UNKNOWN)


class Branch(NamedTuple):
    parent: int
    """Its place in `Outline.branches`; -1 at the root."""
    kind: str
    """`species`, `open`, `folded`, or `rest` for several small lineages, which are no clade."""
    size: int
    name: str
    is_italic: bool
    depth: float = 0
    reach: float = 0
    """The depth of its farthest tip."""
    shares: tuple[int, ...] = ()
    """Of a clade: the trees that are decisive, for its rival, otherwise against, and undecided."""
    standing: int = FIRM
    support: str = ""
    is_unforced: bool = False
    is_unmeasured: bool = False
    age_range: tuple[float, float] | None = None


class Outline(NamedTuple):
    branches: list[Branch]
    """In the order of drawing, each parent before its children."""
    title: str
    axis: str
    """`age`, `distance`, or empty if the tree has no lengths to draw."""
    root_age: float
    has_quartets: bool
    marks_unforced: bool
    """Where no clade is forced, marks would tell none apart."""
    joins_components: bool
    root_is_arbitrary: bool


class Outliner:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence, self.lengths = evidence, evidence.subject.lengths
        named = as_ints(evidence.clade_names)
        self.overview = Overview(evidence.tree, evidence.clades.size, named)
        self.size, self.end = evidence.clades.size, self.overview.ends
        self.names = GroupNames(evidence, self.end)
        self.depths = self.reaches = arrays.reals(0, 0)
        if self.lengths:
            depths = self.overview.depths(self.lengths.lengths)
            reaches = self.overview.reaches(depths)
            if 0 < reaches[0] < inf:
                self.depths, self.reaches = depths, reaches
        forced = arrays.gather(evidence.forced, evidence.clade_nodes)
        self.marks_unforced = YES in forced and NO in forced and evidence.quartets is None
        collection = evidence.collection
        self.joins_components = evidence.components.count > 1 and not (
            collection.taxonomy or collection.reference
        )

    def outline(self) -> Outline:
        evidence, lengths, count = self.evidence, self.lengths, self.size[0]
        is_dated = lengths is not None and lengths.kind == "ages"
        subject = "Species tree" if evidence.quartets else "Supertree"
        subject = "Reference tree" if evidence.collection.reference else subject
        return Outline(
            self._branches(self.overview.nodes(count if count <= WHOLE_UP_TO else OVERVIEW_ROWS)),
            f"{subject} of {count:,} species",
            "" if not self.depths else "age" if is_dated else "distance",
            lengths.estimates[0] if lengths and is_dated and self.depths else 0,
            evidence.quartets is not None,
            self.marks_unforced,
            self.joins_components,
            evidence.subject.root_is_arbitrary,
        )

    def clade_name(self, node: int) -> tuple[str, bool]:
        if own := self.names.own(node):
            return own, self.size[node] == 1
        return self.names.of([(node, self.end[node])])

    def _branches(self, nodes: Ints) -> list[Branch]:
        """Smaller children come first, but the branches of one component stay together."""
        children = defaultdict(list)
        for node, place in zip(nodes[1:], self.overview.parents(nodes)[1:], strict=True):
            children[nodes[place]].append(node)
        branches: list[Branch] = []
        waiting = [(0, -1)]
        while waiting:
            node, parent = waiting.pop()
            place, below = len(branches), children[node]
            branches.append(self._branch(node, parent, is_open=bool(below)))
            rest = self.size[node] - sum(map(self.size.__getitem__, below))
            if below and rest:
                spans = self._between(node, below)
                lone = [a for a, b in spans if self.end[a] <= b and self.size[a] == rest]
                if lone and self.evidence.tree.parent[lone[0]] == node:
                    below = sorted([*below, *lone])
                else:
                    branches.append(self._rest(node, place, rest, spans))
            if node or not self.joins_components:
                below.sort(key=self.size.__getitem__)
            waiting += [(child, place) for child in reversed(below)]
        return branches

    def _between(self, node: int, children: list[int]) -> Spans:
        starts = [node + 1, *map(self.end.__getitem__, children)]
        return [(a, b) for a, b in zip(starts, [*children, self.end[node]], strict=True) if a < b]

    def _rest(self, node: int, place: int, size: int, spans: Spans) -> Branch:
        branch = Branch(place, "rest", size, *self.names.of(spans))
        if not self.depths:
            return branch
        reach = max(max(self.depths[low:high]) for low, high in spans)
        return branch._replace(depth=self.depths[node], reach=reach)

    def _branch(self, node: int, parent: int, is_open: bool) -> Branch:
        evidence, lengths = self.evidence, self.lengths
        kind = "open" if is_open else "folded" if self.size[node] > 1 else "species"
        name = (self.names.own(node), False) if is_open else self.clade_name(node)
        branch = Branch(parent, kind, self.size[node], *name)
        if lengths and self.depths:
            low, high = lengths.lowest[node], lengths.highest[node]
            branch = branch._replace(
                depth=self.depths[node],
                reach=self.reaches[node],
                is_unmeasured=node > 0 and lengths.basis[node] in NOT_MEASURED,
                age_range=(low, high) if lengths.kind == "ages" and low < high else None,
            )
        if kind == "species" or node == 0:
            return branch
        support = f"{evidence.decisive[node]}/{evidence.contradicted.counts[node]}"
        if evidence.quartets:
            support = probability(evidence.support[node])
        return branch._replace(
            shares=shares(evidence, node),
            standing=evidence.standing[node],
            support="" if support == "0/0" or len(evidence.tree_ids) == 1 else support,
            is_unforced=self.marks_unforced and evidence.forced[node] == NO,
        )


def shares(evidence: Evidence, node: int) -> tuple[int, int, int, int]:
    rival, against = evidence.rivals.trees[node], evidence.contradicted.counts[node]
    return evidence.decisive[node], rival, against - rival, evidence.undecided[node]


def probability(value: float) -> str:
    return "" if isnan(value) else "1" if value >= 0.995 else f"{value:.2f}"
