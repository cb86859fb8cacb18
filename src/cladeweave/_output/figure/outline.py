"""What the figure shows of the tree and its evidence, as plain data.

A mark that nearly every branch would have is left out:

- If at least 50 clades, and most of all, have one tree for them and none against, their `1/0` is
  not written and no pies are drawn. The menus, or `figure=numbers=trees,pies=trees`, bring them
  back.
- If at least 50 clades are not forced, and they outnumber the forced ones by more than 20 to 1, no
  branch is dashed. The same goes for a tree with no forced clade.

A single input tree gets neither numbers nor pies.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import inf, isnan
from operator import countOf
from typing import NamedTuple

from cladeweave._base.settings.figure import FigureStyle, figure_style
from cladeweave._base.wording import brief
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.forced.clades import NO, YES
from cladeweave._evidence.stability import FIRM
from cladeweave._output.figure import colours, numbers
from cladeweave._output.figure.arrows import Arrow, arrows_of
from cladeweave._output.figure.colours import Colouring, Shares
from cladeweave._output.figure.groups import GroupNames, Spans
from cladeweave._output.figure.overview import Overview
from cladeweave._solve.lengths.result import DIVIDED, INTERPOLATED, UNKNOWN
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints

WHOLE_UP_TO, OVERVIEW_ROWS, COLOURED_UP_TO = 250, 56, 100_000
FAN_ROWS = 20_000
"""Eight to a pixel of the rim. A larger tree is folded to so many."""
_UNITS = {"substitutions": "substitutions per site", "coalescent": "coalescent units"}
NOT_MEASURED = (INTERPOLATED, DIVIDED, UNKNOWN)
CLUTTER, FEW_FORCED = 50, 0.05
"""From so many clades on, a mark that nearly all would have is left to the caption."""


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
    shares: tuple[float, ...] = ()
    """The slices of a clade's pie."""
    standing: int = FIRM
    support: str = ""
    is_unforced: bool = False
    is_unmeasured: bool = False
    age_range: tuple[float, float] | None = None
    is_placed: bool = False
    """Of a species that no tree has."""
    groups: Shares = ()
    spans: Sequence[tuple[int, int]] = ()
    """The ranges of the tree's nodes that it stands for."""
    group: int = -1
    """The one that has all its species."""

    def label(self) -> tuple[str, str]:
        """Of a row: its name, and its number of species."""
        count = "" if self.kind == "species" else f" ({self.size:,})"
        return self.name + "*" * self.is_placed, count


class Outline(NamedTuple):
    branches: list[Branch]
    """In the order of drawing, each parent before its children."""
    title: str
    axis: str
    """`age`, `distance`, or empty if the tree has no lengths to draw."""
    root_age: float
    has_quartets: bool
    marks_unforced: bool
    """Where hardly a clade is forced, marks would tell none apart."""
    unmarked: tuple[int, int] | None
    """How many clades are then unforced, and of how many."""
    joins_components: bool
    root_is_arbitrary: bool
    style: FigureStyle
    """With nothing left empty."""
    units: str
    has_placed: bool
    groups: list[str]
    are_genera: bool
    """Whether those are named by genera."""
    arrows: Sequence[Arrow]
    shares_votes: bool


class Outliner:
    def __init__(self, evidence: Evidence) -> None:
        self.evidence, self.lengths = evidence, evidence.subject.lengths
        named = arrays.ints_of(evidence.clade_names)
        self.overview = Overview(evidence.tree, evidence.clades.size, named)
        self.size, self.end = evidence.clades.size, self.overview.ends
        self.names = GroupNames(evidence, self.end)
        self.depths = self.reaches = arrays.reals(0, 0)
        self.style = _style(evidence)
        if self.lengths:
            depths = self.overview.depths(self.lengths.lengths)
            reaches = self.overview.reaches(depths)
            if 0 < reaches[0] < inf:
                self.depths, self.reaches = depths, reaches
        forced = arrays.gather(evidence.forced, evidence.clade_nodes)
        yes, no = forced.count(YES), 0 if evidence.quartets else forced.count(NO)
        is_clutter = no >= CLUTTER and yes < FEW_FORCED * no
        self.marks_unforced = yes > 0 and no > 0 and not is_clutter
        collection = evidence.collection
        self.joins_components = evidence.components.count > 1 and not (
            evidence.taxonomy or collection.reference
        )
        is_said = no and not self.marks_unforced and not self.joins_components
        self.unmarked = (no, len(forced)) if is_said else None

    @cached_property
    def colourings(self) -> dict[str, Colouring]:
        """Those that the data allow. Only a tree of modest size has taxa to colour unasked."""
        found = {"groups": colours.by_groups(self.names)} if self.evidence.collection.groups else {}
        if self.style.colours == "taxa" or self.size[0] <= COLOURED_UP_TO:
            found["taxa"] = colours.by_taxa(self.names, is_large=self.size[0] > WHOLE_UP_TO)
        return {way: own for way, own in found.items() if own.names}

    @property
    def axis(self) -> str:
        if not (self.lengths and self.depths):
            return ""
        return "age" if self.lengths.kind == "ages" else "distance"

    def outline(self) -> Outline:
        colouring = self.colourings.get(self.style.colours)
        evidence, lengths, count = self.evidence, self.lengths, self.size[0]
        rows = count if count <= WHOLE_UP_TO else OVERVIEW_ROWS
        nodes = self.overview.nodes(FAN_ROWS if self.style.layout == "fan" else rows)
        branches = self._branches(nodes)
        is_dated = lengths is not None and lengths.kind == "ages"
        subject = "Species tree" if evidence.quartets else "Supertree"
        subject = "Reference tree" if evidence.collection.reference else subject
        return Outline(
            self._coloured(branches, colouring) if colouring else branches,
            f"{subject} of {count:,} species",
            "" if self.style.shape == "cladogram" else self.axis,
            lengths.estimates[0] if lengths and is_dated and self.depths else 0,
            evidence.quartets is not None,
            self.marks_unforced,
            self.unmarked,
            self.joins_components,
            evidence.subject.root_is_arbitrary,
            self.style,
            _UNITS.get(lengths.kind if lengths else "", "the units of the input"),
            any(species in evidence.subject.placed_by for species in evidence.tree.species)
            if evidence.subject.placed_by
            else False,
            colouring.names if colouring else [],
            bool(colouring and colouring.is_italic),
            arrows_of(evidence),
            bool(evidence.collection.trees.shares),
        )

    def _coloured(self, branches: list[Branch], colouring: Colouring) -> list[Branch]:
        below: dict[int, int] = {}
        for i, branch in reversed(list(enumerate(branches))):
            groups = () if branch.kind == "open" else colouring.shares(self.names, [*branch.spans])
            group = groups[0][0] if groups and groups[0][1] == branch.size else below.get(i, -1)
            below[branch.parent] = group if below.get(branch.parent, group) == group else -1
            branches[i] = branch._replace(groups=groups, group=group)
        return branches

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
        clades = [i for i, own in enumerate(branches) if i and own.kind in ("open", "folded")]
        nodes = arrays.ints_of(branches[i].spans[0][0] for i in clades)
        texts = numbers.texts(self.evidence, self.style.numbers, nodes)
        for i, support in zip(clades, texts, strict=True):
            if support != numbers.UNWRITTEN.get(self.style.numbers):
                branches[i] = branches[i]._replace(support=support)
        return branches

    def _between(self, node: int, children: list[int]) -> Spans:
        starts = [node + 1, *map(self.end.__getitem__, children)]
        return [(a, b) for a, b in zip(starts, [*children, self.end[node]], strict=True) if a < b]

    def _rest(self, node: int, place: int, size: int, spans: Spans) -> Branch:
        branch = Branch(place, "rest", size, *self.names.of(spans))._replace(spans=spans)
        if not self.depths:
            return branch
        reach = max(max(self.depths[low:high]) for low, high in spans)
        return branch._replace(depth=self.depths[node], reach=reach)

    def _branch(self, node: int, parent: int, is_open: bool) -> Branch:
        evidence, lengths = self.evidence, self.lengths
        kind = "open" if is_open else "folded" if self.size[node] > 1 else "species"
        name = (self.names.own(node), False) if is_open else self.names.of_clade(node)
        branch = Branch(parent, kind, self.size[node], *name)._replace(
            is_placed=evidence.tree.species[node] in evidence.subject.placed_by,
            spans=[(node, self.end[node])],
        )
        if lengths and self.depths and self.style.shape != "cladogram":
            low, high = lengths.lowest[node], lengths.highest[node]
            branch = branch._replace(
                depth=self.depths[node],
                reach=self.reaches[node],
                is_unmeasured=node > 0
                and kind != "species"
                and lengths.basis[node] in NOT_MEASURED,
                age_range=(low, high) if lengths.kind == "ages" and low < high else None,
            )
        if kind == "species" or node == 0:
            return branch
        return branch._replace(
            shares=_slices(evidence, node, self.style.pies),
            standing=evidence.standing[node],
            is_unforced=self.marks_unforced and evidence.forced[node] == NO,
        )


def _style(evidence: Evidence) -> FigureStyle:
    """A choice that the data do not allow falls back on their default."""
    style = figure_style(evidence.collection.settings.figure)
    plain = "taxa" if style.layout == "fan" else "none"
    if evidence.quartets:
        kind, pies = "posterior", "quartets"
    elif len(evidence.tree_ids) == 1:
        kind = pies = "none"
    elif len(set(evidence.collection.trees.source)) == 1:
        kind, pies = "percent", "trees"
    else:
        kind, pies = ("several", "none") if _rests_on_single_trees(evidence) else ("trees", "trees")
    kind = "bootstrap" if evidence.merged.bootstrap else kind
    return style._replace(
        numbers=style.numbers if style.numbers in ("none", *numbers.kinds(evidence)) else kind,
        pies=style.pies if style.pies in ("trees", "none") else pies,
        colours=style.colours or ("groups" if evidence.collection.groups else plain),
    )


def _rests_on_single_trees(evidence: Evidence) -> bool:
    """Most clades have one tree for and none against, as with a backbone and its clades."""
    count = countOf(zip(evidence.decisive, evidence.contradicted.votes, strict=True), (1, 0))
    return count >= CLUTTER and 2 * count > len(evidence.clade_nodes)


def _slices(evidence: Evidence, node: int, pies: str) -> tuple[float, ...]:
    if pies == "quartets" and evidence.quartets:
        values = evidence.quartets.values
        return () if isnan(values.q1[node]) else (values.q1[node], values.q2[node], values.q3[node])
    return shares(evidence, node) if pies == "trees" else ()


def shares(evidence: Evidence, node: int) -> tuple[float, ...]:
    rival, against = evidence.rivals.votes[node], evidence.contradicted.votes[node]
    votes = evidence.decisive[node], rival, against - rival, evidence.undecided[node]
    return tuple(map(brief, votes))
