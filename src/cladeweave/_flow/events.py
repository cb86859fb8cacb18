"""Who gave to whom, and how much. docs/discordance.md defines it."""

from __future__ import annotations

from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from cladeweave._flow.mending import mended
from cladeweave._flow.network import Cycle, Network
from cladeweave._flow.sides import Side, Sides
from cladeweave._quartets.discordance import SIGNIFICANT, imbalance_p
from cladeweave._quartets.edges import distinct_edges
from cladeweave._quartets.pieces import Piece
from cladeweave._quartets.support import QuartetSupport
from cladeweave._quartets.tally import Weights
from cladeweave._trees.ancestors import Ancestors
from cladeweave._trees.forest import Forest

if TYPE_CHECKING:
    from cladeweave._flow.cycles import Reading
    from cladeweave._flow.search import Found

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
    groups: int
    """How many its cycle has. Four cannot tell the share from the lengths of the edges."""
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
    pieces: list[Piece], tree: Forest, support: QuartetSupport, is_rooted: bool
) -> GeneFlow:
    values = support.values
    unbalanced = {node for node, p in enumerate(values.imbalance_p) if p < SIGNIFICANT}
    searched = [p for p in pieces if not p.excess and len(p.ranks) > 3]
    tests = sum(len(piece.ranks) - 3 for piece in searched)
    events: list[Event] = []
    cycles: list[Cycle] = []
    met_limit = False
    for piece in searched:
        edges = {piece.origins[node]: around.parts for node, around in piece.edges.items()}
        # An edge that several components have shows the sum of their votes.
        known = {} if searched[1:] else {edges[node]: _votes(support, node) for node in edges}
        if (start := mended(piece, known)) is None:
            met_limit = True
            continue
        sides = Sides(start[0])
        if starts := _starts(sides, start[1], tests):
            from cladeweave._flow.search import Search

            search, naming = (
                Search(sides, piece.voters, is_rooted),
                _Naming(piece, sides, tree, is_rooted),
            )
            met_limit |= not search.run(starts, tests)
            flagged = {node: parts for node, parts in edges.items() if node in unbalanced}
            for found in search.found:
                events.append(naming.event(found, search.explains(found, flagged, piece.lineup)))
                cycles.append(list(map(naming.species, found.readings[0].groups)))
    if network := Network(tree, cycles) if cycles else None:
        events = [e._replace(moves=m) for e, m in zip(events, network.moves, strict=True)]
    left = unbalanced.intersection(distinct_edges(tree)).difference(*(e.explains for e in events))
    return GeneFlow(events, network, sorted(left), met_limit)


def _votes(support: QuartetSupport, node: int) -> Weights:
    values = support.values
    if not (genes := values.genes[node]) > 0:
        return 0, 0, 0
    return genes * values.q1[node], genes * values.q2[node], genes * values.q3[node]


def _starts(sides: Sides, votes: dict[int, Weights], tests: int) -> list[tuple[float, Side]]:
    """The edges to start from, each with its uncorrected p, and the most unbalanced first.

    The test is of the two rarest resolutions, which are equal also where the edge is simply wrong.
    """
    edges = {min(sides.below[node], sides.below[node][::-1]): own for node, own in votes.items()}
    found = sorted((imbalance_p(*sorted(own)[:2]), edge) for edge, own in edges.items())
    strong = sum(p * tests < SIGNIFICANT for p, _ in found)
    return [(p, edge) for p, edge in found[: strong + MOST_WEAK] if p < WORTH_A_LOOK]


class _Naming:
    """From the sides of one component to the species and the nodes of the whole tree."""

    def __init__(self, piece: Piece, sides: Sides, tree: Forest, is_rooted: bool) -> None:
        self.sides, self.is_rooted = sides, is_rooted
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

    def event(self, found: Found, explained: list[int]) -> Event:
        flow, *others = (flow for reading in found.readings for flow in self.flows(reading))
        groups = found.readings[0].groups
        is_named = self.sides.is_clade(groups[1]) or not self.is_rooted
        sister = self.lineage(groups[1]) if is_named else None
        return Event(flow, others, found.p, explained, sister, len(groups))
