"""`ranked` and `vote` for semi-labelled trees.

A tree makes three kinds of statement: its clades; that a name is a member of a taxon; and that a
taxon is exactly one of its nodes, with nothing else of that tree inside. With guards each is a
clade of an ordinary tree, and they are kept greedily. A name that loses comes off its node, which
frees the clades around it, so those are then chosen again.

The order of the statements:

- `ranked`: The trees are taken as given, and each in preorder.
- `vote`: Memberships come first, unless the trees that have both names outvote them. Clades follow
  by their votes, and a tip that is a taxon counts as a clade of its members. What each taxon does
  not hold comes last.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import compress
from typing import NamedTuple

from cladeweave._base.policies import Policy
from cladeweave._build.buildst.expansion import higher_taxa
from cladeweave._build.greedy.selection import greedy_marks
from cladeweave._solve.nested.expansion import with_members_at_tips
from cladeweave._solve.nested.reduction import PAST_GUARD, Guards, Memberships
from cladeweave._solve.policies.interface import Account, Choice, Options, procedures
from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.forest import Forest
from cladeweave._trees.newick_writer import write_trees
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import Selector, concatenate, name_ranks, sort_children
from cladeweave._trees.semi_labelled import plain_trees, prune, without_needless_nodes


class _Statements(NamedTuple):
    """Clades of ordinary trees, each with the semi-labelled node that states it."""

    forest: Forest
    clades: Ints
    nodes: Ints


def choose(trees: Profile, policy: Policy, options: Options, settled_trees: int = 0) -> Choice:
    """What is left of each tree, in order, and then a tree for each membership that was kept.

    Where rank decides, the first `settled_trees` are known to be compatible.
    """
    forest = trees.forest
    guards, everything = Guards(higher_taxa(forest)), arrays.ints(forest.node_count, 1)
    last = _Round(trees, guards, everything, names_are_fixed=False)
    last.run(policy, options, settled_trees)
    if 0 in (stays := last.names_kept()):
        last = _Round(trees, guards, stays, names_are_fixed=True)
        last.run(policy, options, settled_trees)
    return Choice(last.kept_trees(), last.account)


class _Round:
    """One greedy pass over the trees with only the names that are marked."""

    def __init__(self, trees: Profile, guards: Guards, marks: Ints, names_are_fixed: bool):
        whole = trees.forest
        self.trees, self.guards, self.names_are_fixed = trees, guards, names_are_fixed
        self.forest, self.origins = prune(whole, marks, arrays.ints(whole.node_count, 1))
        self.account = Account()
        self.kept_marks = arrays.ints(0, 0)

        # A taxon that has kept a node somewhere has all the members that any tree gave it.
        uses = arrays.tally(self.forest.species, whole.species_count)
        in_use = arrays.ints_of(name if count else -1 for name, count in enumerate(uses))
        self.memberships = Memberships(whole.relabel(in_use, whole.species_count))
        pairs = arrays.count(0, len(self.memberships.nodes))
        guarded, _ = guards.add_to(self.memberships.as_trees(pairs))
        inner = arrays.ints_of(root + PAST_GUARD for root in guarded.start[:-1])
        self.members = _Statements(guarded, inner, self.memberships.nodes)

        plain, self.plain_origins = plain_trees(self.forest)
        clades = plain.clades()
        self.clades = _Statements(plain, clades, gather(self.plain_origins, clades))
        self.clades = self.clades._replace(nodes=gather(self.origins, self.clades.nodes))
        self.names = self._name_statements()

    def _name_statements(self) -> _Statements:
        guarded, positions = self.guards.add_to(self.forest)
        clades, nodes = arrays.ints(0, 0), arrays.ints(0, 0)
        for node, guard in enumerate(gather(self.guards.of_name, self.forest.species)):
            if guard >= 0:
                for clade in (positions[node] + PAST_GUARD, positions[node]):
                    if guarded.species[clade] < 0 <= guarded.parent[clade]:
                        clades.append(clade)
                        nodes.append(self.origins[node])
        return _Statements(guarded, clades, nodes)

    def run(self, policy: Policy, options: Options, settled_trees: int) -> None:
        """Statements are numbered through: clades, names, memberships."""
        parts = [self.clades, self.names, self.members]
        first_name = len(self.clades.clades)
        first_member = first_name + len(self.names.clades)
        fixed = arrays.count(first_name, first_member if self.names_are_fixed else first_name)
        if not policy.follows_rank and (order_of := procedures(policy).order):
            self.kept_marks = self._vote(lambda trees: order_of(trees, options), parts, fixed)
            return
        self.account = Account(("ranked",))
        nodes = self.clades.nodes + self.names.nodes + self.members.nodes
        for statement in fixed:
            nodes[statement] = 0
        boundary = self.trees.forest.start[settled_trees]
        in_preorder = sorted(range(len(nodes)), key=nodes.__getitem__)
        order = arrays.joined(fixed, arrays.ints_of(in_preorder))
        known = sum(node < boundary for node in nodes) if boundary else len(fixed)
        self.kept_marks = self._keep(parts, order, known)

    def _vote(
        self,
        order_of: Callable[[Profile], tuple[Ints, Choice]],
        parts: list[_Statements],
        fixed: Ints,
    ) -> Ints:
        """First the memberships that are not outvoted, then clades, names and the rest."""
        first_name = len(self.clades.clades)
        first_member = first_name + len(self.names.clades)
        trees, pairs = self.trees, self.memberships
        margins = pairs.margins(trees.weights or arrays.reals(trees.forest.tree_count, 1))
        text = trees.names
        best_first = sorted(
            range(len(margins)),
            key=lambda i: (-round(margins[i], 9), text[pairs.taxa[i]], text[pairs.members[i]]),
        )
        winners = arrays.ints_of(first_member + i for i in best_first if round(margins[i], 9) >= 0)
        marks = self._keep(parts, fixed + winners, len(fixed))
        known = arrays.ints_of(compress(range(len(marks)), marks))

        origins = gather(self.origins, self.plain_origins)
        members = pairs.as_trees(
            arrays.ints_of(compress(range(len(margins)), marks[first_member:]))
        )
        voters, species = with_members_at_tips(
            trees, self.clades.forest, origins, Memberships(members), self.guards
        )
        clades, (forest, self.account) = order_of(voters)
        voted = _Statements(forest.relabel(species, len(self.guards.name_of)), clades, clades)
        order = known + arrays.count(len(marks), len(marks) + len(clades))
        order += arrays.count(0, first_name) + self._names_in_fair_order(first_name)
        order = arrays.joined(order, arrays.ints_of(first_member + i for i in best_first))
        return self._keep([*parts, voted], order, len(known))[: len(marks)]

    def _names_in_fair_order(self, first_name: int) -> Ints:
        """By name and then by the shape of the tree, so that the order of input does not matter."""
        forest, names, nodes = self.trees.forest, self.trees.names, self.names.nodes
        leaves = [f"{names[name]}{int(i != name)}" for i, name in enumerate(self.guards.name_of)]
        texts = write_trees(sort_children(self.names.forest, name_ranks(leaves)), leaves, True)
        place = name_ranks(texts.split(";\n"))
        tree_of = forest.tree_of_nodes()
        keys = [(names[forest.species[node]], place[tree_of[node]]) for node in nodes]
        return arrays.ints_of(
            first_name + i for i in sorted(range(len(keys)), key=keys.__getitem__)
        )

    def _keep(self, parts: list[_Statements], order: Ints, known: int) -> Ints:
        """1 for each statement that is kept."""
        together = concatenate([part.forest for part in parts], len(self.guards.name_of))
        clades, offset = arrays.ints(0, 0), 0
        for part in parts:
            clades.extend(clade + offset for clade in part.clades)
            offset += part.forest.node_count
        together = Selector(together).take(arrays.count(0, together.tree_count))[0]
        return gather(greedy_marks(together, gather(clades, order), known), clades)

    def names_kept(self) -> Ints:
        """1 at each given node, unless its name has lost."""
        forest = self.trees.forest
        stays = arrays.ints(forest.node_count, 1)
        marks = self.kept_marks[len(self.clades.clades) :]
        for node, is_kept in zip(self.names.nodes, marks, strict=False):
            stays[node] &= is_kept
        for low, high in zip(forest.start, forest.start[1:], strict=False):
            if not any(stays[v] and forest.species[v] >= 0 for v in range(low, high)):
                stays[high - 1] = 1  # a single name says nothing, and keeps its tree from vanishing
        return stays

    def kept_trees(self) -> Forest:
        keep = arrays.ints(self.forest.node_count, 0)
        kept_clades = arrays.ints_of(compress(self.clades.clades, self.kept_marks))
        arrays.mark(keep, gather(self.plain_origins, kept_clades))
        left = without_needless_nodes(prune(self.forest, arrays.ints(len(keep), 1), keep)[0])
        count = len(self.members.clades)
        pairs = arrays.ints_of(
            compress(range(count), self.kept_marks[len(self.kept_marks) - count :])
        )
        return concatenate([left, self.memberships.as_trees(pairs)], left.species_count)
