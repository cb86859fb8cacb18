"""The search for a species tree that displays a backbone, from the tree that was found without."""

from __future__ import annotations

from itertools import accumulate

from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._quartets.edges import SpeciesTree
from cladeweave._quartets.lineup import Lineup, Part, Parts, union
from cladeweave._solve.policies.coalescent.climb import climb
from cladeweave._solve.policies.coalescent.placing_root import root_on_outgroup
from cladeweave._solve.policies.coalescent.problem import by_rank, problem_of
from cladeweave._solve.policies.coalescent.search import scores
from cladeweave._solve.policies.coalescent.undecided import lift_undecided
from cladeweave._solve.policies.coalescent.unrooted import UnrootedTree
from cladeweave._solve.policies.interface import Options
from cladeweave._solve.root_source import RootSource, given_roots, root_source
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import Ancestors, images
from cladeweave._trees.arrays import Groups, Ints, gather
from cladeweave._trees.forest import Forest, single_tree
from cladeweave._trees.profile import Profile
from cladeweave._trees.reshape import concatenate, name_ranks, sort_children
from cladeweave._trees.verify import displays


def constrained(trees: Profile, options: Options, free: Forest, backbone: Forest) -> Forest:
    """For one component, with `backbone` cut down to its species."""
    count, ranks, species = len(trees.names), name_ranks(trees.names), by_rank(trees.names)
    free, backbone = (sort_children(t, ranks).relabel(ranks, count) for t in (free, backbone))
    has_outgroup = root_source(trees.outgroup, given_roots(trees)) is RootSource.OUTGROUP
    outgroup = gather(trees.outgroup, species)
    bound = _below_outgroup(backbone, outgroup) if has_outgroup else backbone
    both = concatenate([bound, free], count)
    start = _resolved(greedy_tree(both, both.clades(), len(bound.clades())), free)
    problem = problem_of(trees, options, start)

    tree = problem.start_tree()
    constraint, settled = Constraint(bound, tree.lineup), set(SpeciesTree(free, tree.lineup).below)
    for _, tally, noise in scores(problem, tree.lineup, {}):
        joints = [j for j in tree.joints() if not _is_as_before(tree, j, settled)]
        climb(tree, tally, noise, joints, constraint.binds)
    (top,) = tree.beyond[count]
    left, right = (node for node in tree.beyond[top] if node != count)
    found = tree.without_root().rooted_on((left, right), count)
    if has_outgroup and displays(rerooted := root_on_outgroup(found, outgroup)[0], backbone):
        found = rerooted
    found = lift_undecided(found, tally, noise, problem.source, constraint.binds)[0]
    return found.relabel(species, count)


class Constraint:
    """A backbone's clades, in a line that has only its own species and the root."""

    def __init__(self, backbone: Forest, lineup: Lineup) -> None:
        is_member = arrays.tally(backbone.species, backbone.species_count) + arrays.ints(1, 1)
        self.members_before = list(accumulate(gather(is_member, lineup.species), initial=0))
        self.lineup = lineup
        self.clades = set(map(self._members, SpeciesTree(backbone, lineup).below))

    def _members(self, part: Part) -> Part:
        return union(Part([self.members_before[bound]]) for bound in part)

    def binds(self, parts: Parts) -> bool:
        """Whether the edge between the first two parts and the others alone shows a clade.

        If some part has no member, an interchange there changes nothing among the members.
        """
        first, second, third, fourth = map(self._members, parts)
        side = third ^ fourth if any(map(self.lineup.has_root, parts[:2])) else first ^ second
        return all((first, second, third, fourth)) and side in self.clades


def _below_outgroup(backbone: Forest, outgroup: Ints) -> Forest:
    """An outgroup that the backbone lacks must stay outside it."""
    first = arrays.indices_of(outgroup, min(choice for choice in outgroup if choice >= 0))
    if max(gather(outgroup, backbone.species)) >= 0:
        return backbone
    parent = arrays.ints_of([-1, *(above + 1 for above in backbone.parent), *[0] * len(first)])
    return single_tree(parent, arrays.ints(1, -1) + backbone.species + first, len(outgroup))


def _is_as_before(tree: UnrootedTree, joint: int, clades: set[Part]) -> bool:
    """Whether the free tree has this very node, and the search has been there."""
    left, right = (side for side in tree.beyond[joint].values() if not tree.lineup.has_root(side))
    return {left, right, left ^ right} <= clades


def _resolved(tree: Forest, free: Forest) -> Ints:
    """As `UnrootedTree` takes it, with a root leaf. Children join as they meet in `free`."""
    count, place, common = tree.species_count, images(tree, free), Ancestors(free).common
    children, parents = Groups(tree.parent, tree.node_count), arrays.ints(count + 1, -1)
    new_node = tree.species[:]
    for node in reversed(arrays.indices_of(tree.species, -1)):
        own = sorted(children.of(node), key=place.__getitem__)
        # Each entry is where a subtree meets the next one. Deeper nodes of a path are later.
        waiting: list[tuple[int, int]] = []
        for child, after in zip(own, [*own[1:], -1], strict=True):
            top, meeting = new_node[child], common(place[child], place[after]) if after >= 0 else -1
            while waiting and waiting[-1][0] >= meeting:
                parents[waiting.pop()[1]] = parents[top] = len(parents)
                top = len(parents)
                parents.append(-1)
            waiting.append((meeting, top))
        new_node[node] = top
    parents[count] = new_node[0]
    return parents
