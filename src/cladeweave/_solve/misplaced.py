"""Tips that one tree has far from where the others put them, as it would a mislabelled one.

Such a tip ties two distant parts of the supertree together, so that a whole tree may be drawn
away though few clades are rejected. It is in every proof of that conflict. So the tips of one proof
are left out in turn, and the best result is held against the one with all of them.

Several tips may settle one conflict. The one taken has no congener nearby, if the names tell, and
leaves the input's clades least spread out in the result. Shapes alone often cannot say which of a
species' two places is right, so check both trees. The more other conflicts there are, the more a
tip must gain. Copies of one tree count as one, and a tree never loses a tip to others that weigh
less.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import fsum, inf, sqrt
from operator import truediv
from typing import NamedTuple

from cladeweave._build.buildst.engine import build
from cladeweave._build.greedy.selection import greedy_marks
from cladeweave._build.witness.search import Witness, first_witness
from cladeweave._build.witness.shrinking import CALL_OVERHEAD, Shrinker
from cladeweave._build.witness.stuck_sets import Neighbourhoods, smallest_stuck_sets
from cladeweave._read.tables.scientific import genus_of
from cladeweave._solve.placement.lowest import lowest_tree
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.canonical import SortedTrees
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.comparison import Concordance
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_INTS, NO_REALS, Profile
from cladeweave._trees.reshape import Selector, contract, name_ranks, restrict, restrict_to_species
from cladeweave._trees.sentinels import CONTRADICTED, HELD, NO_PARENT
from cladeweave._trees.verify import verify_witness

SEVERAL = 3
"""The clades that a tip must cost, of the input's and the result's together."""
DOUBT, MOST_DOUBTS = 1.5, 5
"""Each other conflict makes an ordinary error likelier, so the spread must fall further."""
FEW_REJECTED, MOST_REJECTED, RARELY_REJECTED = 30, 300, 0.05
"""More than few distinct clades must be a small share, or else conflict is the rule."""
FEWEST_LEAVES = 5
"""Without its tip, a smaller tree has next to nothing left to say."""
MOST_SHARED_LEAVES, MOST_BELOW_A_SITE = 200_000, 20_000
"""Leaves of the species that are in several trees: in all, and where a conflict lies."""
MOST_FAILURES, WORK = 6, 2_000_000
"""Of the conflicts that turn out to be ordinary: how many are tried, and at how many nodes."""


class Misplaced(NamedTuple):
    tree: int
    species: int
    cost: int
    """In clades."""
    harms_others: bool
    """Whether the result is the worse for it. Otherwise it was outvoted."""
    proof: Witness
    """The trees that conflict through it, as they were given."""
    copies: Sequence[int] = ()
    """The trees that are the same as its own, which is one of them."""


def misplaced_tips(trees: Profile, supertree: Forest) -> list[Misplaced]:
    """Those behind the clades that the supertree rejects.

    The order of the input has no say, and the copies of a tree count as one of their summed weight.
    """
    forest, names = trees.forest, trees.names[: trees.forest.species_count]
    sites, involved = _sites(forest, supertree)
    if not sites:
        return []
    ordered = SortedTrees(Profile(forest).subset(involved).forest, name_ranks(names), NO_REALS)
    places = defaultdict[bytes, list[int]](list)
    for place, digest in enumerate(ordered.digests):
        places[digest].append(place)
    alike = [arrays.ints_of(places[digest]) for digest in sorted(places)]
    distinct = Profile(ordered.forest).subset(arrays.ints_of(own[0] for own in alike)).forest
    copies = [gather(involved, own) for own in alike]
    weights = [fsum(trees.weights[t] if trees.weights else 1 for t in own) for own in copies]
    if trees.is_backbone:  # which binds, whatever the others weigh
        weights = [
            inf if any(gather(trees.is_backbone, own)) else w
            for own, w in zip(copies, weights, strict=True)
        ]
    firsts = arrays.ints_of(own[0] for own in copies)
    return [
        tip._replace(tree=tree, copies=copies[tip.tree], proof=_as_given(forest, tip.proof, firsts))
        for tip in _Search(distinct, names, weights, supertree).run(sites)
        for tree in copies[tip.tree]
    ]


def _sites(forest: Forest, supertree: Forest) -> tuple[set[int], Ints]:
    """The nodes whose children a rejected clade straddles, and the trees that meet below them."""
    uses = arrays.tally(forest.species, forest.species_count)
    is_large = forest.leaf_count() - uses.count(1) > MOST_SHARED_LEAVES
    if is_large or max(forest.tree_sizes()) < FEWEST_LEAVES:
        return set(), NO_INTS
    rejected = arrays.indices_of(Concordance(forest, supertree).verdicts, CONTRADICTED)
    is_rare = len(rejected) <= RARELY_REJECTED * (forest.node_count - forest.leaf_count())
    distinct = set(map(clade_codes(forest).__getitem__, rejected))
    if len(distinct) > (MOST_REJECTED if is_rare else FEW_REJECTED):
        return set(), NO_INTS
    below = Neighbourhoods(restrict_to_species(forest, arrays.where_not(uses, 1)), supertree)
    sites = set(gather(images(forest, supertree), rejected))
    sites = {site for site in sites if below.leaf_count(site) <= MOST_BELOW_A_SITE}
    involved, end, ends = set[int](), 0, supertree.subtree_ends()
    for site in sorted(sites):
        if site >= end:
            involved.update(below.of(site)[1])
            end = ends[site]
    return sites, arrays.ints_of(sorted(involved))


def _as_given(forest: Forest, proof: Witness, firsts: Ints) -> Witness:
    """With all their clades, not only those that were kept."""
    given = Witness.whole(forest).select(arrays.ints_of(sorted(gather(firsts, proof.trees))))
    given = given.restrict(gather(arrays.tally(proof.species, forest.species_count), given.species))
    verify_witness(forest, given.trees, given.forest, given.species)
    return given


class _Outcome:
    """Some trees, perhaps without a leaf, keep their `kept` clades and all others that they can.

    Nodes are known by their numbers in the whole input, which are the `origins`.
    """

    def __init__(self, forest: Forest, origins: Ints, kept: Ints, rejected: list[int]) -> None:
        self.forest, clades = forest, forest.clades()
        is_kept = gather(kept, gather(origins, clades))
        first = gather(clades, arrays.marked(is_kept))
        others = {origins[node]: node for node in gather(clades, arrays.indices_of(is_kept, 0))}
        tried = [node for node in rejected if node in others]
        order = first + arrays.ints_of(map(others.__getitem__, tried))
        self.marks = greedy_marks(forest, order, len(first))
        self.rejected = {node for node in tried if not self.marks[others[node]]}

    @cached_property
    def tree(self) -> Forest:
        return lowest_tree(Profile(contract(self.forest, self.marks)[0]))

    @cached_property
    def spread(self) -> float:
        """Up to 1 for each input clade that is larger in the result, and 1 more if rejected."""
        clades = self.forest.clades()
        there = gather(self.tree.leaves_below(), gather(images(self.forest, self.tree), clades))
        shares = map(truediv, gather(self.forest.leaves_below(), clades), there)
        return len(clades) - fsum(map(sqrt, shares)) + len(self.rejected)


class _Search:
    """The trees are distinct, and in an order that does not depend on that of the input."""

    def __init__(
        self, forest: Forest, names: list[str], weights: list[float], supertree: Forest
    ) -> None:
        self.forest, self.names, self.weights, self.supertree = forest, names, weights, supertree
        self.tree_of, self.leaves = forest.tree_of_nodes(), Groups(forest.species, len(names))
        self.uses, self.sizes = arrays.tally(forest.species, len(names)), forest.tree_sizes()
        verdicts, below = Concordance(forest, supertree).verdicts, supertree.leaves_below()
        self.kept = arrays.where(verdicts, HELD)
        self.site, self.site_ends = images(forest, supertree), supertree.subtree_ends()
        self.rejected = sorted(
            arrays.indices_of(verdicts, CONTRADICTED), key=lambda v: -below[self.site[v]]
        )
        self.selector, self.work = Selector(forest), 0

    def run(self, sites: set[int]) -> Iterator[Misplaced]:
        """The highest conflict first."""
        settled: set[int] = set()
        found: set[int] = set()
        failures = 0
        for clade in self.rejected:
            if failures >= MOST_FAILURES or self.work > WORK:
                return
            work = self.work
            proof = self.site[clade] in sites and clade not in settled and self._proof(clade)
            if proof and found.isdisjoint(proof.species) and not self._is_near(proof):
                tip, regained = self._culprit(clade, proof)
                settled |= regained
                failures += tip is None
                if not regained:  # it takes more than one tip to settle this site
                    sites.remove(self.site[clade])
                if tip:
                    self.work = work
                    found.add(tip.species)
                    yield tip

    def _shared_below(self, site: int) -> Ints:
        """Marks the species that are in several trees."""
        is_below = arrays.tally(self.supertree.species[site : self.site_ends[site]], len(self.uses))
        arrays.mark(is_below, arrays.indices_of(self.uses, 1), 0)
        return is_below

    def _proof(self, clade: int) -> Witness | None:
        """That the clade conflicts with the kept ones. It needs only shared species of its site."""
        forest, is_below = self.forest, self._shared_below(self.site[clade])
        self.work += forest.node_count // 8 + CALL_OVERHEAD
        marks = self.kept[:]
        marks[clade] = 1
        problem = Witness.whole(contract(forest, marks)[0]).restrict(is_below)
        self.work += 4 * problem.forest.node_count
        outcome = build(problem.forest)
        if outcome.tree is not None:  # a policy need not keep every clade that it could
            return None
        stuck = smallest_stuck_sets(outcome.stuck, arrays.ints(len(outcome.stuck), 0))
        proof = first_witness(problem.restrict(stuck))
        if not proof.minimal:
            shrinker = Shrinker(proof, WORK // MOST_FAILURES)
            proof = shrinker.run()
            self.work += shrinker.work
        return proof if proof.minimal else None

    def _tips(self, proof: Witness) -> list[int]:
        leaves = (leaf for species in proof.species for leaf in self.leaves.of(species))
        return [leaf for leaf in leaves if self.tree_of[leaf] in proof.trees]

    def _is_near(self, proof: Witness) -> bool:
        """Whether two trees differ on three species by hardly more than one node each."""
        if len(proof.species) > 3:
            return False
        above = Counter[int]()
        for node in self._tips(proof):
            while (node := self.forest.parent[node]) != NO_PARENT:
                above[node] += 1
        return list(above.values()).count(2) <= SEVERAL

    def _culprit(self, clade: int, proof: Witness) -> tuple[Misplaced | None, set[int]]:
        """Also returns the rejected clades that the best tip accounts for, misplaced or not."""
        is_below = gather(self._shared_below(self.site[clade]), self.forest.species)
        trees = arrays.marked(self.forest.sum_by_tree(arrays.where(is_below, 1)))
        part, species = self.selector.take(trees)
        nodes = arrays.ints(0, 0)
        for tree in trees:
            nodes += arrays.count(*self.forest.start[tree : tree + 2])

        def without(leaf: int) -> _Outcome:
            self.work += 4 * part.node_count + CALL_OVERHEAD
            rest, origins = restrict(part, arrays.where_not(nodes, leaf))
            return _Outcome(rest, gather(nodes, origins), self.kept, self.rejected)

        before = without(-1)
        trials = {leaf: without(leaf) for leaf in self._tips(proof) if self._may_go(leaf)}
        settling = [
            leaf for leaf, after in trials.items() if self._settles(clade, leaf, before, after)
        ]
        if not settling:
            return None, set()
        leaf = min(settling, key=lambda v: (self._has_congener(v), round(trials[v].spread, 9), v))
        after, own, tree = trials[leaf], self.forest.species[leaf], self.tree_of[leaf]
        regained = before.rejected - after.rejected
        others = restrict(after.tree, arrays.where_not(gather(species, after.tree.species), own))[0]
        changed = len(others.clades()) - Concordance(others, before.tree).verdicts.count(HELD)
        cost = len(regained) + changed
        if self.sizes[tree] < FEWEST_LEAVES or cost < SEVERAL:
            return None, regained
        if before.spread - after.spread <= self._doubt(leaf, regained):
            return None, regained
        # Where every species has other trees to speak for it, a clade or two are the vote's affair.
        has_own = 1 in gather(
            self.uses, self.forest.species[slice(*self.forest.start[tree : tree + 2])]
        )
        return Misplaced(tree, own, cost, changed >= (1 if has_own else SEVERAL), proof), regained

    def _may_go(self, leaf: int) -> bool:
        """A tree does not lose a species to others that together weigh less."""
        tree, tips = self.tree_of[leaf], self.leaves.of(self.forest.species[leaf])
        everyone = fsum(self.weights[other] for other in gather(self.tree_of, tips))
        return 2 * self.weights[tree] <= everyone * (1 + 1e-9)

    def _doubt(self, leaf: int, regained: set[int]) -> float:
        """None if the species is beside its congeners elsewhere, and not here."""
        tips = self.leaves.of(self.forest.species[leaf])
        if not self._has_congener(leaf) and any(map(self._has_congener, tips)):
            return 0
        other_sites = {self.site[node] for node in self.rejected if node not in regained}
        return DOUBT * min(len(other_sites), MOST_DOUBTS)

    def _settles(self, clade: int, leaf: int, before: _Outcome, after: _Outcome) -> bool:
        """The clade comes back, and with it most of those rejected there or in the tip's tree."""
        left = sum(
            self.site[node] == self.site[clade] or self.tree_of[node] == self.tree_of[leaf]
            for node in after.rejected
        )
        return clade not in after.rejected and left <= len(before.rejected) - len(after.rejected)

    def _has_congener(self, leaf: int) -> bool:
        """Below its grandparent."""
        forest, top = self.forest, self.forest.parent[leaf]
        top = top if forest.parent[top] == NO_PARENT else forest.parent[top]
        genus, node = genus_of(self.names[forest.species[leaf]]), top + 1
        while genus and node < forest.node_count and forest.parent[node] >= top:
            is_other_tip = node != leaf and forest.species[node] >= 0
            if is_other_tip and genus_of(self.names[forest.species[node]]) == genus:
                return True
            node += 1
        return False
