"""Resolutions and bootstrap trees: each is a small run of its own, and they go side by side."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from cladeweave._base import cores, progress
from cladeweave._base.parallel import map_in_order
from cladeweave._base.remarks import Log
from cladeweave._front import stages
from cladeweave._prepare.collection import Collection
from cladeweave._solve.merge.bootstrap import bootstrap_lines, bootstrap_tree
from cladeweave._solve.merge.merged import Merged
from cladeweave._solve.merge.resolutions import Resolutions, tell_of_short_edges
from cladeweave._solve.resampling import Draws
from cladeweave._trees.profile import Profile

Result = TypeVar("Result")

# So many are made for each core before they are handed on, unless they have more species in all.
HELD_PER_CORE, HELD_SPECIES = 64, 5_000_000
SPECIES_PER_PROCESS, OVERHEAD = 20_000, 100


def bootstrap_trees(collection: Collection, numbers: range) -> Iterator[Profile]:
    def solve(number: int) -> Profile:
        drawn, lost = draws.for_bootstrap(number)
        solution = stages.solve(stages.whole(drawn))
        if drawn.settings.on_conflict == "vote":  # other policies only name a misplaced tip
            drawn, solution = stages.examined(drawn, solution)
        return bootstrap_tree(drawn, solution, lost)

    if numbers:
        draws = Draws(collection)
        yield from _as_they_come("bootstrap", solve, numbers, collection)


def resolutions(collection: Collection, merged: Merged | None, numbers: range) -> Iterator[str]:
    """Lines of Newick. Where there are samples, the supertree of all their trees has no part."""

    def from_samples(number: int) -> str:
        return Resolutions(_solved(draws.for_resolution(number))).draw(number)

    if numbers and collection.has_samples:
        draws = Draws(collection)
        yield from _as_they_come("resolutions", from_samples, numbers, collection)
    elif numbers and merged:
        yield from _as_they_come("resolutions", Resolutions(merged).draw, numbers, collection)


def files(
    merged: Merged, bootstrap: Iterable[Profile], resolved: Iterable[str]
) -> dict[str, Iterable[str]]:
    return {
        "supertree.resolved.nwk": resolved,
        "supertree.bootstrap.nwk": bootstrap_lines(merged, bootstrap),
    }


def first_draw(collection: Collection) -> Merged:
    """What there is to say of it stands for all the resolutions."""
    merged = _solved(Draws(collection).for_resolution(0))
    log = Log(merged.remarks)
    tell_of_short_edges(collection, merged.final, log)
    return merged._replace(remarks=log)


def _solved(collection: Collection) -> Merged:
    return stages.merge(collection, stages.solve(stages.whole(collection)))


def _as_they_come(
    what: str, task: Callable[[int], Result], numbers: range, collection: Collection
) -> Iterator[Result]:
    def reported(number: int) -> Result:
        progress.report(f"drawing the {what}", number - numbers.start, len(numbers))
        with progress.muted():
            return task(number)

    species = len(collection.names)
    each = max(1, min(HELD_PER_CORE, HELD_SPECIES // (species * cores.available())))
    cost = max(species, collection.forest.leaf_count()) + OVERHEAD
    for first in range(0, len(numbers), held := each * cores.available()):
        some = numbers[first : first + held]
        yield from map_in_order(reported, some, [cost] * len(some), SPECIES_PER_PROCESS)
