"""From the solution for the trees alone to one that displays the backbone.

While clades are placed and dated, the backbone is the last of the trees. It is taken out again
before any support is counted.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cladeweave._base import progress
from cladeweave._base.remarks import Log
from cladeweave._build.buildst.engine import build
from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._prepare.backbone import Backbone
from cladeweave._prepare.collection import Collection
from cladeweave._prepare.names.spelling import fold
from cladeweave._read.formats.document import ROOTED, UNROOTED
from cladeweave._solve.merge.rerooting import least_conflicting, on_outgroup
from cladeweave._solve.policies.interface import Account, Options, combined, procedures
from cladeweave._solve.root_source import root_is_arbitrary
from cladeweave._solve.solver import Solution
from cladeweave._solve.strategy import Incompatible, Strategy, displayed_clades
from cladeweave._trees import arrays
from cladeweave._trees.ancestors import images
from cladeweave._trees.arrays import Ints, gather
from cladeweave._trees.codes import name_codes
from cladeweave._trees.components import Components, find_components, join_roots
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import AS_GIVEN, ESTIMATED, Profile, concatenate_edges
from cladeweave._trees.reshape import Selector, concatenate, restrict_to_species
from cladeweave._trees.subtrees import Subtrees
from cladeweave._trees.verify import verify_displays


class Constrained(NamedTuple):
    collection: Collection
    """With the backbone as its last tree."""
    solution: Solution
    sources: Collection
    """The trees alone, in the components that the backbone links."""
    backbone: Forest
    """As it was rooted."""
    free: Forest | None
    """The tree without the backbone, on the species of the trees."""

    def nodes_in(self, tree: Forest) -> Ints:
        """The lowest node of a result for each clade of the backbone."""
        own = restrict_to_species(self.backbone, arrays.tally(tree.species, tree.species_count))
        return gather(images(own, tree), own.clades())


def constrain(given: Collection, free: Solution, log: Log) -> Constrained:
    """The solution has no tree if there is conflict, and the policy gives none."""
    assert given.backbone is not None
    progress.report("fitting the trees to the backbone")
    backbone, is_rooted = _rooted(given.backbone, given, free.tree, log)
    collection = _with_last_tree(given, backbone, is_rooted)
    solution, free_tree = _solved(given, collection, free, backbone.forest)
    linked = collection.components
    components = Components(linked.of_tree[:-1], linked.of_species, linked.count)
    sources = given._replace(components=components)
    return Constrained(collection, solution, sources, backbone.forest, free_tree)


def _solved(
    given: Collection, collection: Collection, free: Solution, backbone: Forest
) -> tuple[Solution, Forest | None]:
    """Also returns the free tree, which may have been given the backbone's root."""
    trees, component = collection.trees, collection.components.of_tree
    witnesses = {component[w.trees[0]]: w for w in reversed(free.witnesses)}
    if component[-1] not in witnesses:
        found = Strategy().test(trees, collection.components)
        if not isinstance(found, Incompatible):
            return Solution(found, []), free.tree
        witnesses = {component[w.trees[0]]: w for w in found.prove()}
    if free.tree is None or not given.settings.policy.module:
        return Solution(None, [*witnesses.values()]), None

    options = Options(*(getattr(given.settings, key) for key in Options._fields))
    settle = _by_search if procedures(given.settings.policy).constrained else _by_clades
    tree, account, free_tree = settle(given, options, free.tree, backbone)
    verify_displays(tree, backbone)
    kept = displayed_clades(trees, tree) if given.taxonomy else None
    account = combined([free.account, account])
    return Solution(tree, [*witnesses.values()], account, kept), free_tree


def _rooted(
    backbone: Backbone, given: Collection, free: Forest | None, log: Log
) -> tuple[Profile, bool]:
    """And whether that root is known."""
    tree = backbone.tree
    if backbone.mark == ROOTED:
        return tree, True
    codes = name_codes(fold(given.names[: tree.forest.species_count]))
    if rooted := on_outgroup(tree, given.trees.outgroup, codes, "backbone", log):
        return rooted, True
    if free is None:
        return tree, False
    best, before, after = least_conflicting(tree, free, codes)
    if backbone.mark == UNROOTED:
        log.note(
            "took the backbone as unrooted, and rooted it where it conflicts least with the trees. "
            "To keep its root, start it with [&R]."
        )
        return best, False
    if after < before and not root_is_arbitrary(given.trees, given.components):
        log.warn(
            "the backbone was taken as rooted, but another root would cut its clades that conflict "
            "with the trees from {before:,} to {after:,}. If its root is arbitrary, start it with "
            "[&U].",
            before=before,
            after=after,
        )
    return tree, True


def _with_last_tree(given: Collection, backbone: Profile, is_rooted: bool) -> Collection:
    trees, catalog, count = given.trees, given.catalog, backbone.forest.species_count
    read, files = catalog.first_tree[-1], catalog.files[: len(catalog.first_tree) - 1]
    trees = Profile(
        *concatenate_edges([trees, backbone], count),
        roots=trees.roots + arrays.ints(1, AS_GIVEN if is_rooted else ESTIMATED),
        weights=trees.weights and trees.weights + arrays.reals(1, 1),
        shares=trees.shares and trees.shares + arrays.reals(1, 1),
        read_as=trees.read_as + arrays.ints(1, read),
        names=trees.names,
        outgroup=trees.outgroup + arrays.ints(count - len(trees.outgroup), -1),
        is_backbone=arrays.ints(trees.forest.tree_count, 0) + arrays.ints(1, 1),
    )
    catalog = catalog._replace(
        files=files + [file for file in catalog.files if file.role == "backbone"],
        first_tree=[*catalog.first_tree, read + 1],
        used=catalog.used + arrays.ints(1, read),
    )
    return given._replace(trees=trees, components=find_components(trees.forest), catalog=catalog)


def _by_clades(
    given: Collection, options: Options, free: Forest, backbone: Forest
) -> tuple[Forest, Account, Forest]:
    """The backbone's clades go first, and the others follow in the policy's order."""
    kept = displayed_clades(given.trees, free).forest
    if (tree := build(concatenate([backbone, kept], backbone.species_count)).tree) is not None:
        return tree, Account(), free
    order_of, names = procedures(given.settings.policy).order, given.names
    assert order_of is not None
    trees = given.trees._replace(names=names[: given.forest.species_count])
    order, (forest, account) = order_of(trees, options)
    return _after(backbone, forest, order), account, free


def _after(backbone: Forest, forest: Forest, order: Ints) -> Forest:
    first, both = backbone.clades(), concatenate([backbone, forest], backbone.species_count)
    shifted = gather(arrays.count(backbone.node_count, both.node_count), order)
    return greedy_tree(both, first + shifted, len(first))


def _by_search(
    given: Collection, options: Options, free: Forest, backbone: Forest
) -> tuple[Forest, Account, Forest]:
    """Each component is searched again if it must be, and the backbone then joins them."""
    free_trees, trees = zip(*_searched(given, options, free, backbone), strict=True)
    forest = concatenate(trees, free.species_count)
    account = Account((options.quartet_weights,), keeps_clades=False, rule="quartets")
    free = join_roots(concatenate(free_trees, free.species_count))
    return _after(backbone, forest, forest.clades()), account, free


def _searched(
    given: Collection, options: Options, free: Forest, backbone: Forest
) -> Iterator[tuple[Forest, Forest]]:
    search, components = procedures(given.settings.policy).constrained, given.components
    assert search is not None
    selector, in_free, in_backbone = Selector(given.forest), Subtrees(free), Subtrees(backbone)
    is_bound = arrays.tally(backbone.species, backbone.species_count)
    for component in range(components.count):
        numbers = components.trees.of(component)
        trees, species = given.trees.take(numbers, selector)
        own = found = in_free.on(species, arrays.count(0, len(species)))[0]
        if len(bound := arrays.marked(gather(is_bound, species))) > 1:
            part = in_backbone.on(gather(species, bound), bound)[0]
            part = Forest(part.start, part.parent, part.species, len(species))
            if root_is_arbitrary(trees, components.take(numbers, species)):
                codes = name_codes(fold(trees.names))
                best, before, after = least_conflicting(Profile(own), part, codes)
                own = found = best.forest if after < before else own
            if build(concatenate([part, own], len(species))).tree is None:
                found = search(trees, options, own, part)
        yield own.relabel(species, free.species_count), found.relabel(species, free.species_count)
