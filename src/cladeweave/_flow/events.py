"""Who gave to whom, and how much. docs/discordance.md defines it."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from cladeweave._flow.network import Network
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
    from cladeweave._flow.search import Search

# An edge with this p, before its correction, may be the visible end of a distant event.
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
    distinct, values = distinct_edges(tree), support.values
    chances = {node: _rarest_p(support, node) for node in tree.clades() if values.genes[node] > 0}
    tests = max(1, len(chances.keys() & distinct))
    unbalanced = {node for node, p in enumerate(values.imbalance_p) if p < SIGNIFICANT}
    weak = sorted(
        (p, node) for node, p in chances.items() if SIGNIFICANT / tests <= p < WORTH_A_LOOK
    )
    doubted = {node for node, p in chances.items() if tests * p < SIGNIFICANT}
    doubted.update(node for _, node in weak[:MOST_WEAK])
    events: list[Event] = []
    cycles, met_limit = [], False
    for piece in pieces(given, components, tree) if doubted else ():
        if piece.excess or doubted.isdisjoint(piece.origins):
            continue
        from cladeweave._flow.search import Search, Start

        naming = _Naming(piece, tree, is_rooted)
        sides = naming.sides
        edges = {
            origin: sides.below[node]
            for node, origin in enumerate(piece.origins)
            if origin in chances and node and len(sides.around(sides.below[node])) == 4
        }
        starts = {
            min(edge, edge[::-1]): tests * chances[node]
            for node, edge in edges.items()
            if node in doubted
        }
        search = Search(sides, voting_genes(piece.given, piece.ranks), is_rooted)
        search.run(sorted(Start(p, edge) for edge, p in starts.items()))
        met_limit |= search.met_limit
        flagged = {node: edge for node, edge in edges.items() if node in unbalanced}
        for readings, p in search.found:
            events.append(naming.event(search, readings, p, flagged))
            cycles.append(list(map(naming.species, readings[0].groups)))
    if network := Network(tree, cycles) if cycles else None:
        events = [e._replace(moves=m) for e, m in zip(events, network.moves, strict=True)]
    left = unbalanced.intersection(distinct).difference(*(event.explains for event in events))
    return GeneFlow(events, network, sorted(left), met_limit)


def _rarest_p(support: QuartetSupport, node: int) -> float:
    """Of the two rarest resolutions, which are equal also where the edge is simply wrong."""
    values = support.values
    rarest, middle, _ = sorted((values.q1[node], values.q2[node], values.q3[node]))
    return imbalance_p(values.genes[node] * middle, values.genes[node] * rarest)


class _Naming:
    """From the sides of one component to the species and the nodes of the whole tree."""

    def __init__(self, piece: Piece, tree: Forest, is_rooted: bool) -> None:
        self.sides, self.is_rooted = Sides(piece.tree), is_rooted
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

    def event(
        self, search: Search, readings: list[Reading], p: float, flagged: dict[int, Side]
    ) -> Event:
        flow, *others = (flow for reading in readings for flow in self.flows(reading))
        sister = readings[0].groups[1]
        is_named = self.sides.is_clade(sister) or not self.is_rooted
        explained = [node for node, edge in flagged.items() if search.explains(readings[0], edge)]
        return Event(flow, others, p, explained, self.lineage(sister) if is_named else None)
