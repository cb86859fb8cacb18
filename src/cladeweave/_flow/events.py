"""Who gave to whom, and how much. docs/discordance.md defines it."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from cladeweave._flow.network import Cycle, Network
from cladeweave._flow.sides import Side, Sides
from cladeweave._quartets.discordance import SIGNIFICANT, imbalance_p
from cladeweave._quartets.edges import distinct_edges
from cladeweave._quartets.genes import voting_genes
from cladeweave._quartets.support import Piece, QuartetSupport, pieces
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

if TYPE_CHECKING:
    from cladeweave._flow.cycles import Reading
    from cladeweave._flow.search import Found, Search

# Edges that show only a slight imbalance may be the visible end of a distant event.
WORTH_A_LOOK, MOST_WEAK = 0.2, 10


class Lineage(NamedTuple):
    species: list[int]
    node: int
    """Their common ancestor in the tree."""


class Flow(NamedTuple):
    recipient: Lineage
    donor: Lineage
    is_unsampled: bool
    """If so, the donor is a lineage that branched off above `donor`, which holds the recipient."""
    share: float


class Event(NamedTuple):
    flow: Flow
    others: list[Flow]
    """Those that fit the genes as well."""
    p: float
    explains: list[int]
    """The nodes below the unbalanced edges that it accounts for."""
    sister: Lineage | None
    """The recipient's closest group in the network's main tree, unless the root lies in that."""
    moves: bool = False
    """Whether the main tree differs from the species tree along its cycle."""

    @property
    def direction(self) -> str:
        is_known = all(other.recipient == self.flow.recipient for other in self.others)
        return "known" if is_known else "either"


class GeneFlow(NamedTuple):
    events: list[Event]
    network: Network | None
    """If there are events."""
    unexplained: list[int]
    """The nodes below the other unbalanced edges."""
    met_limit: bool


def gene_flow(
    given: Profile, components: Components, tree: Forest, support: QuartetSupport, is_rooted: bool
) -> GeneFlow:
    values = support.values
    tested = [node for node in distinct_edges(tree) if values.genes[node] > 0]
    unbalanced = {node for node, p in enumerate(values.imbalance_p) if p < SIGNIFICANT}
    starts = _starts(support, tested)
    events: list[Event] = []
    cycles: list[Cycle] = []
    met_limit = False
    for piece in pieces(given, components, tree) if starts else ():
        if piece.excess:
            continue
        from cladeweave._flow.search import Search

        own = _Component(piece, tree, is_rooted)
        if own_starts := [(p, own.edges[node]) for p, node in starts if node in own.edges]:
            search = Search(own.sides, voting_genes(piece.given, piece.ranks), is_rooted)
            met_limit |= not search.run(own_starts, len(tested))
            events += [own.event(search, found, unbalanced) for found in search.found]
            cycles += [list(map(own.species, found.readings[0].groups)) for found in search.found]
    if network := Network(tree, cycles) if cycles else None:
        events = [e._replace(moves=m) for e, m in zip(events, network.moves, strict=True)]
    left = unbalanced.intersection(tested).difference(*(event.explains for event in events))
    return GeneFlow(events, network, sorted(left), met_limit)


def _starts(support: QuartetSupport, tested: list[int]) -> list[tuple[float, int]]:
    """The edges to start from, each with its uncorrected p, and the most unbalanced first.

    The test is of the two rarest resolutions, which are equal also where the edge is simply wrong.
    """
    values, found = support.values, []
    for node in tested:
        rarest, middle, _ = sorted((values.q1[node], values.q2[node], values.q3[node]))
        p = imbalance_p(values.genes[node] * middle, values.genes[node] * rarest)
        found += [(p, node)] * (p < WORTH_A_LOOK)
    return sorted(found)[: sum(p * len(tested) < SIGNIFICANT for p, _ in found) + MOST_WEAK]


class _Component:
    """Between the sides of its tree, and the species and the nodes of the whole tree."""

    def __init__(self, piece: Piece, tree: Forest, is_rooted: bool) -> None:
        self.sides, self.is_rooted = Sides(piece.tree), is_rooted
        below = zip(piece.origins[1:], self.sides.below[1:], strict=True)
        self.edges = {node: side for node, side in below if len(self.sides.around(side)) == 4}
        self._tree, self._ancestors = tree, Ancestors(tree)
        self._leaf = dict(zip(piece.tree.species, piece.origins, strict=True))

    def species(self, side: Side) -> list[int]:
        return [self._tree.species[self._leaf[member]] for member in self.sides.members(side)]

    def lineage(self, side: Side) -> Lineage:
        leaves = (self._leaf[member] for member in self.sides.members(side))
        return Lineage(self.species(side), reduce(self._ancestors.common, leaves))

    def flows(self, reading: Reading) -> list[Flow]:
        """What seems to come from beyond the root may come from a lineage that nobody sampled."""
        recipient, donor = self.lineage(reading.groups[0]), reading.groups[-1]
        is_clade, flows = self.sides.is_clade(donor), []
        if is_clade or not self.is_rooted:
            flows.append(Flow(recipient, self.lineage(donor), False, reading.share))
        if self.is_rooted and (self.sides.is_half(donor) or not is_clade):
            flows.append(Flow(recipient, self.lineage(donor[::-1]), True, reading.share))
        return flows

    def event(self, search: Search, found: Found, unbalanced: set[int]) -> Event:
        flow, *others = (flow for reading in found.readings for flow in self.flows(reading))
        first = found.readings[0]
        explained = [
            node
            for node in sorted(unbalanced & self.edges.keys())
            if search.explains(first, self.edges[node])
        ]
        sister = first.groups[1]
        is_named = self.sides.is_clade(sister) or not self.is_rooted
        return Event(flow, others, found.p, explained, self.lineage(sister) if is_named else None)
