"""The species tree with its cycles of gene flow. A set of species is a bit set here."""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from cladeweave._trees import arrays
from cladeweave._trees.forest import Forest, single_tree
from cladeweave._trees.newick_writer import newick_labels, write_labelled
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

Cycle = list[list[int]]
"""The species of the recipient, of its sister in the main tree, and so on round to the donor."""


class Network:
    def __init__(self, tree: Forest, cycles: list[Cycle]) -> None:
        self._species_count = tree.species_count
        below = [1 << species if species >= 0 else 0 for species in tree.species]
        for node in range(tree.node_count - 1, 0, -1):
            below[tree.parent[node]] |= below[node]
        self._clades = set(below)
        """Of the main tree, which most of each recipient's genes follow."""
        self._cycles = [[sum(1 << s for s in group) for group in cycle] for cycle in cycles]
        self.moves = [False] * len(cycles)
        """For each cycle, whether it contradicts the species tree."""
        self._marks: list[_Mark] = []
        for whole in dict.fromkeys(map(sum, self._cycles)):
            self._add_cycles(whole)

    def _add_cycles(self, whole: int) -> None:
        """Those of one component. Any other species stay with their closest relatives in it."""
        own = {event: groups for event, groups in enumerate(self._cycles) if sum(groups) == whole}
        in_full = {clade & whole: clade for clade in sorted(self._clades)}
        old = in_full.keys() - {0, whole}
        splits = old
        for event, groups in own.items():
            new = {*groups, *accumulate(groups[:-1], or_)} - splits
            kept = {s for s in splits if not any(_cross(s, other, whole) for other in new)}
            self.moves[event], splits = len(kept) < len(splits), kept | new
        first_half = max(old, key=lambda clade: (clade.bit_count(), clade))
        half = _root(splits, first_half, [groups[0] for groups in own.values()], whole)
        main = {s if s & half in (0, s) else whole ^ s for s in splits}
        if half != first_half:
            main |= {half, whole ^ half}
        added = {reduce(or_, (in_full[c] for c in old if c & new == c)) for new in main - old}
        self._clades = added | {c for c in self._clades if all(c & a in (0, c, a) for a in added)}
        for event, (recipient, *_, donor) in own.items():
            is_above = donor not in main
            self._marks.append(_Mark(recipient, _RECIPIENT, event))
            self._marks.append(
                _Mark(whole ^ donor, _FROM_STEM, event) if is_above else _Mark(donor, _DONOR, event)
            )

    def newick(self, names: list[str], exact: bool, shares: list[float]) -> str:
        """Extended Newick: `#H1` stands at both ends, with its share after the third colon."""
        minor = [round(share, 3) for share in shares]
        labels = newick_labels(names[: self._species_count], exact)
        labels = labels + [f"#H{e}:::{share:.3f}" for e, share in enumerate(minor, 1)]
        tree, hybrids = self._laid_out()
        major = {node: f"#H{e + 1}:::{1 - minor[e]:.3f}" for node, e in hybrids.items()}
        return write_labelled(tree, labels, lambda node: major.get(node, ""), None)

    def _laid_out(self) -> tuple[Forest, dict[int, int]]:
        """Each event adds a unary node above its recipient, and a leaf beside its donor."""
        ascending = sorted(self._clades)
        children, widest = defaultdict[int, list[int]](list), dict[int, int]()
        for clade in ascending:
            rest = clade if clade & (clade - 1) else 0
            while rest:
                children[clade].append(widest[rest.bit_length()])
                rest ^= children[clade][-1]
            widest[clade.bit_length()] = clade
        marks = defaultdict[int, list[_Mark]](list)
        for mark in sorted(self._marks):
            marks[next(c for c in ascending if c & mark.species == mark.species)].append(mark)
        nodes: list[tuple[int, int]] = []
        hybrids, pending = {}, [(ascending[-1], NO_PARENT)]
        while pending:
            clade, parent = pending.pop()
            for _, role, event in marks.get(clade, ()):
                nodes.append((parent, NO_SPECIES))
                parent = len(nodes) - 1
                if role == _RECIPIENT:
                    hybrids[parent] = event
                else:
                    nodes.append((parent, self._species_count + event))
            pending += [(child, len(nodes)) for child in children.get(clade, ())]
            nodes.append((parent, NO_SPECIES if clade in children else clade.bit_length() - 1))
        parents, species = map(arrays.ints_of, zip(*nodes, strict=True))
        return single_tree(parents, species, self._species_count + len(self._cycles)), hybrids


# From the top of an edge down: a cycle above it meets it first, and one below it last.
_DONOR, _RECIPIENT, _FROM_STEM = range(3)


class _Mark(NamedTuple):
    species: int
    role: int
    event: int


def _cross(one: int, other: int, whole: int) -> bool:
    return one & other not in (0, one, other) and one | other != whole


def _root(splits: set[int], old_half: int, recipients: list[int], whole: int) -> int:
    """A side of the edge that is most like the old root's, and within no recipient."""
    unmoved = whole ^ reduce(or_, recipients)
    halves = {half for split in splits for half in (split, whole ^ split)}
    within = {half for half in halves for r in recipients if r != half == half & r}
    return min(
        (half for half in halves if half not in within and whole ^ half not in within),
        key=lambda h: (((h ^ old_half) & unmoved).bit_count(), (h ^ old_half).bit_count(), h),
    )
