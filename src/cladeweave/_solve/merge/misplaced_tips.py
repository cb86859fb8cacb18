"""A solution checked for misplaced tips. Every policy names them, and `vote` undoes their harm."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from cladeweave._base.remarks import Log
from cladeweave._base.wording import some_of
from cladeweave._prepare.collection import Collection, Outlier
from cladeweave._solve.merge.supertree import constrained_by_backbone
from cladeweave._solve.misplaced import Misplaced, misplaced_tips
from cladeweave._solve.solver import Solution
from cladeweave._trees import arrays
from cladeweave._trees.arrays import gather
from cladeweave._trees.profile import Profile

MISPLACED = "misplaced"
MOST_NODES, MOST_SHARED_LEAVES = 100_000, 2_000
"""Where only a verdict is asked for, a larger vote would take much longer than that."""
SECOND_HISTORY = 3
"""So many genes with a species elsewhere speak of gene flow, and not of a wrong label."""

_FOUND = (
    "{tips:tip} may be mislabelled or misplaced: {tips:some;}. See outliers.tsv, and check the "
    "label in each of those trees."
)
_UNDER_VOTE = " With on_conflict=vote, such a tip moves no other species."


def examined(
    given: Collection, solution: Solution, solve: Callable[[Collection], Solution]
) -> tuple[Collection, Solution]:
    """For trees in conflict. A component's witness is then about its first such tip."""
    if given.nested or not (solution.tree or _is_small(given.trees)):
        return given, solution
    voting = given._replace(settings=given.settings._replace(on_conflict="vote"))
    latest, found = solution if solution.tree else solve(voting), list[Misplaced]()
    catalog, are_genes = given.catalog, given.settings.policy.is_for_genes
    while latest.tree:
        seen, outcome = voting, latest
        if not are_genes and (bound := constrained_by_backbone(voting, latest, Log())):
            seen, outcome, catalog = bound.collection, bound.solution, bound.collection.catalog
        if not (outcome.tree and outcome.witnesses):
            break
        tips = misplaced_tips(seen.trees, outcome.tree)
        tips = [tip for tip in tips if tip.tree < given.forest.tree_count]  # the backbone stays
        if not any(tip.harms_others for tip in tips):
            found += tips
            break
        found += (tip for tip in tips if tip.harms_others)
        voting = voting._replace(trees=_without(given.trees, found))
        latest = solve(voting)
    if are_genes:
        times = Counter(tip.species for tip in found)
        found = [tip for tip in found if times[tip.species] < SECOND_HISTORY]
    if not found:
        return given, solution
    is_vote, component = given.settings.on_conflict == "vote", given.components.of_tree
    witnesses = {
        component[witness.trees[0]]: witness
        for witness in (*solution.witnesses, *(tip.proof for tip in reversed(found)))
    }
    named = given._replace(catalog=catalog)
    collection = _told_of(
        given, [_as_outlier(tip, named, is_vote and tip.harms_others) for tip in found]
    )
    if is_vote:
        collection, solution = collection._replace(trees=voting.trees), latest
    return collection, solution._replace(witnesses=list(witnesses.values()))


def _is_small(trees: Profile) -> bool:
    forest = trees.forest
    lone = arrays.tally(forest.species, forest.species_count).count(1)
    return forest.node_count <= MOST_NODES and forest.leaf_count() - lone <= MOST_SHARED_LEAVES


def _without(trees: Profile, tips: list[Misplaced]) -> Profile:
    forest = trees.forest
    keep = arrays.ints(forest.node_count, 1)
    for tip in tips:
        keep[forest.species.index(tip.species, forest.start[tip.tree])] = 0
    return trees.restricted(keep)


def _as_outlier(tip: Misplaced, collection: Collection, is_dropped: bool) -> Outlier:
    catalog, name = collection.catalog, collection.names[tip.species]
    read, labels = catalog.used[tip.tree], {name}
    if (written := collection.screening.written) and read < written.forest.tree_count:
        labels.update(label for label, species, _ in collection.name_notes if species == name)
        own = written.forest.species[slice(*written.forest.start[read : read + 2])]
        labels = labels.intersection(written.names[label] for label in own if label >= 0) or {name}
    forest = collection.forest
    holders = gather(forest.tree_of_nodes(), arrays.indices_of(forest.species, tip.species))
    trees = (tree for tree in dict.fromkeys(tip.proof.trees + holders) if tree not in tip.copies)
    others = tuple(map(catalog.tree_id, trees))
    return Outlier(read, (name,), MISPLACED, tip.cost, None, (min(labels),), others, is_dropped)


def _told_of(collection: Collection, tips: list[Outlier]) -> Collection:
    """The warning comes before all others, since such a tip may be behind some of them."""
    catalog, screening, log = collection.catalog, collection.screening, Log()
    actions = dict(catalog.actions)
    for tip in tips:
        if tip.is_dropped:
            action = f"left out {tip.species[0]} ({MISPLACED})"
            actions[tip.tree] = [*actions.get(tip.tree, ()), action]
    log.warn(
        _FOUND + _UNDER_VOTE * (collection.settings.on_conflict == "ranked"),
        about="tree",
        tips=[
            f"{tip.labels[0]} {'was left out of' if tip.is_dropped else 'is in'} "
            f"{catalog.id_as_read(tip.tree)}, where it conflicts with {some_of(tip.other_trees)}"
            for tip in tips
        ],
    )
    return collection._replace(
        catalog=catalog._replace(actions=actions),
        screening=screening._replace(
            misplaced=tips, unscreened=screening.unscreened or collection.trees
        ),
        remarks=(*log, *collection.remarks),
    )
