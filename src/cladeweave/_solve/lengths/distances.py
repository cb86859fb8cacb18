"""Lengths for the supertree's edges from trees that each have a rate of their own.

A clade that the supertree contradicts is dissolved, and its length added to its children's. A tree
that is rooted elsewhere is rerooted, and the two edges at a tree's root count as one. Distances fix
only the sum of the edges at the supertree's root: it is divided as the rooted trees divide it on
average, or else in half. Other edges that are fixed only as a sum are spaced evenly.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from cladeweave._base.remarks import Log
from cladeweave._solve.lengths import result
from cladeweave._solve.lengths.absurd_rows import Suspects
from cladeweave._solve.lengths.least_squares import LeastSquares, Point
from cladeweave._solve.lengths.node_ages import Ordered, interpolate
from cladeweave._solve.lengths.paths import Paths, match_nodes, reroot_like, sum_down, sum_up
from cladeweave._solve.lengths.root_edges import RootEdges
from cladeweave._solve.lengths.sources import SEVERAL, Sources
from cladeweave._solve.lengths.vectors import (
    ABSURD,
    Vector,
    ranges,
    ratios,
    sums,
    to_ints,
    to_reals,
)
from cladeweave._trees.arrays import tally
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import AS_GIVEN

EXTREME_RATE = 100.0
FARTHEST_ROW = 8


def fit_distances(
    sources: Sources, supertree: Forest, component: Vector, lifts_zeros: bool
) -> result.Lengths:
    """Suspect branches are left out at first, and come back if the other trees bear them out."""
    new_rows, trusted = _rows(sources, supertree, sources.root_origins == AS_GIVEN)

    def fit_without(is_out: Vector) -> result.Lengths:
        rows = new_rows()
        rows.leave_out(is_out.astype(np.intc))
        return _fit(sources, supertree, component, lifts_zeros, rows, trusted)

    is_shared_tip = _shared_species(sources).take(supertree.species, mode="clip")
    is_shared_tip &= np.asarray(supertree.species) >= 0
    suspects = Suspects(new_rows(), np.asarray(supertree.parent), sources.weight, is_shared_tip)
    fit = fit_without(suspects.is_suspect)
    if not suspects.is_suspect.any():
        return fit
    is_absurd = suspects.confirmed(fit)
    if (is_absurd != suspects.is_suspect).any():
        fit = fit_without(is_absurd)
    has_absurd = sums(suspects.tree, is_absurd, len(trusted)) > 0
    if has_absurd.any():
        fit.remarks.warn(
            "{trees:tree} ({trees:some}) had a branch over {times} times as long as the other "
            "trees make it. Such branches have no part in the lengths.",
            trees=sources.ids(has_absurd),
            times=ABSURD,
        )
    return fit._replace(misfits=to_reals(np.where(has_absurd, suspects.misfits(fit), fit.misfits)))


def _fit(
    sources: Sources,
    supertree: Forest,
    component: Vector,
    lifts_zeros: bool,
    rows: Paths,
    trusted: Vector,
) -> result.Lengths:
    parent, count = np.asarray(supertree.parent), supertree.node_count
    lower = np.asarray(rows.lower)
    trees, uppers = np.bincount(lower, minlength=count), np.bincount(rows.upper, minlength=count)
    passing = (trees - uppers).astype(np.double)
    sum_up(parent, passing)
    covered, ends = passing > 0, trees + uppers > 0

    linked = rows.join_where_placed(trusted.astype(np.intc), count)
    root_edges = RootEdges(parent, covered, rows)
    joined = np.asarray(rows.joined)
    joined[root_edges.trees] = 1
    # Components have scales of their own, unless a taxonomy makes them share edges.
    apart = int(not (covered & (component == SEVERAL)).any())
    group_of_tree, group_of_node = sources.component * apart, component.clip(0) * apart
    problem = LeastSquares(
        parent, covered & ends, rows, sources.weight, group_of_tree, group_of_node
    )
    point = problem.solve()

    usable = sources.usable
    typical = Ordered(
        group_of_tree[usable], point.rates[usable], sources.weight[usable], len(usable)
    ).medians()
    typical = np.nan_to_num(typical, nan=1)
    rates = point.rates / typical[group_of_tree]
    depth = point.lengths * typical[group_of_node]
    sum_down(parent, depth)
    halved = root_edges.slide(depth, ends, rates, sources.weight * trusted)
    height = np.where(ends, -depth, np.nan)
    interpolate(supertree, height)
    lengths = _significant(np.where(covered, height[parent] - height, 0))

    # A node is loose if only an arbitrary root, or nothing, says where on its path it lies.
    loose = ~ends | _placed_by_arbitrary_roots(rows, trusted, count)
    basis = np.where(
        loose | loose[parent] | (linked != linked[parent]), result.DIVIDED, result.FITTED
    )
    basis[halved] = result.DIVIDED
    basis[~covered] = result.UNKNOWN
    basis[0] = result.FITTED
    basis[component == SEVERAL] = result.JOINING
    row_rates = np.repeat(rates, problem.row_counts)
    lowest, highest = _ranges(problem, point, lengths, row_rates)
    if lifts_zeros:
        means = _mean_of_rows(problem, point, row_rates, parent)
        is_lifted = (lengths <= 0) & (means > 0)
        lengths[is_lifted], basis[is_lifted] = means[is_lifted], result.ADJUSTED
    lengths[0] = np.nan
    misfits = np.sqrt(ratios(point.squares, problem.given_squares, np.nan)).round(9)
    rates[~usable] = np.nan
    log = _remarks(sources, problem, basis, covered, rates)
    written = to_reals(lengths)
    return result.Lengths(
        "distances", written, written, to_reals(lowest), to_reals(highest), to_ints(trees),
        to_ints(basis), to_reals(rates), to_reals(misfits), int(usable.sum()), log,
    )  # fmt: skip


def _rows(
    sources: Sources, supertree: Forest, given_roots: Vector
) -> tuple[Callable[[], Paths], Vector]:
    """What makes the rows, and which trees came with a root that the supertree has too."""
    forest, length = sources.forest, sources.length
    places = match_nodes(forest, supertree)
    parent = np.asarray(forest.parent)
    disputed = np.zeros(forest.node_count, bool)
    disputed[parent[np.asarray(places) < 0]] = True
    disputed = disputed[sources.roots]
    binary = np.asarray(tally(forest.parent, forest.node_count))[sources.roots] == 2
    chosen = sources.usable & np.where(binary, disputed, ~given_roots)
    if chosen.any():
        forest, lengths = reroot_like(supertree, forest, to_reals(length), places, to_ints(chosen))
        length, places = np.asarray(lengths), match_nodes(forest, supertree)
    return partial(Paths, forest, length, places, to_ints(sources.usable)), given_roots & ~chosen


def _placed_by_arbitrary_roots(rows: Paths, trusted: Vector, count: int) -> Vector:
    relied_on = (np.asarray(rows.forked) > np.asarray(rows.joined)) & ~trusted
    tops = np.asarray(rows.upper)[np.asarray(rows.start)[:-1][relied_on]]
    return np.bincount(tops, minlength=count) > 0


def _ranges(
    problem: LeastSquares, point: Point, lengths: Vector, rates: Vector
) -> tuple[Vector, Vector]:
    """A row gives the edge at its lower end the share of its length that the fit does."""
    rows = problem.rows
    lower, fitted = np.asarray(rows.lower), problem.given - point.residuals
    values = lengths[lower] * ratios(problem.given, fitted, 1)
    at_zero = np.flatnonzero(fitted <= 0)
    values[at_zero] = problem.given[at_zero] / rates[at_zero]
    first = np.asarray(rows.start)[np.flatnonzero(rows.joined)]
    values[first + 1] = lengths[lower[first + 1]] * ratios(problem.given[first], fitted[first], 1)
    lowest, highest = ranges(lower, values, len(lengths))
    return _significant(lowest), _significant(highest)


def _mean_of_rows(problem: LeastSquares, point: Point, rates: Vector, parent: Vector) -> Vector:
    """What the trees that the fit does not satisfy give each edge, for one that it leaves at 0.

    A gene that disagrees there adds the lengths of its own clades to the edges below, so least
    squares can take all from an edge that most genes have. A row counts evenly for its edges, and
    the rows that end nearest below an edge decide.
    """
    lower, upper, count = (
        np.asarray(problem.rows.lower),
        np.asarray(problem.rows.upper),
        len(parent),
    )
    level = np.ones(count)
    sum_down(parent, level)
    steps = level[lower] - level[upper]
    means, is_open = np.zeros(count), np.abs(point.residuals) > 1e-9 * problem.given
    problem.rows.fold(steps)
    per_edge = ratios(problem.given, rates * steps, 0) * is_open
    first = np.asarray(problem.rows.start)[np.flatnonzero(problem.rows.joined)]
    per_edge[first + 1] = per_edge[first]
    rows = np.flatnonzero(per_edge > 0)
    values, node = per_edge[rows], lower[rows]
    for _ in range(FARTHEST_ROW):
        found = ratios(sums(node, values, count), np.bincount(node, minlength=count), 0)
        means = np.where(means > 0, means, found)
        goes_on = parent[node] != upper[rows]
        rows, values, node = rows[goes_on], values[goes_on], parent[node[goes_on]]
    return _significant(means) if means.any() else means


def _significant(values: Vector) -> Vector:
    """Ten significant digits, and 0 for what is lost in the error of the largest value."""
    sizes = np.abs(values)
    noise = 1e-12 * np.nanmax(sizes)
    scale = 10.0 ** (9 - np.floor(np.log10(np.fmax(sizes, max(noise, 1e-200)))))
    return np.where(sizes < noise, 0.0, np.rint(values * scale) / scale)


def _remarks(
    sources: Sources, problem: LeastSquares, basis: Vector, covered: Vector, rates: Vector
) -> Log:
    log = Log(sources.log)
    if not problem.converged:
        log.warn(
            "the fit of the branch lengths was still improving when it reached its limit of "
            "steps. The trees overlap little or disagree widely; see their misfit in trees.tsv."
        )
    elif not problem.exact:
        log.note(
            "on input this large, the fit of the branch lengths ends when a step is negligible "
            "beside their noise, so their last digits are not those of the exact optimum."
        )
    if (extreme := (rates >= EXTREME_RATE) | (rates <= 1 / EXTREME_RATE)).any():
        trees = sources.ids(extreme, lambda tree: f" at {rates[tree]:.3g}")
        log.warn(
            "the rate of {trees:tree} ({trees:some}) is far from the median of 1. Check for other "
            "units, and for lengths near 0 among the species shared with other trees.",
            trees=trees,
        )
    if (isolated := _share_no_pair(sources)).any():
        log.warn(
            "no other tree has two species of {trees:tree} ({trees:some}), so rates can hardly "
            "be compared. Where nothing says otherwise, they are taken to be about equal.",
            trees=sources.ids(isolated),
        )
    if divided := int((basis == result.DIVIDED).sum()):
        log.note(
            "the trees fix only sums of the lengths of {edges:edge}; those sums "
            "are divided evenly.",
            edges=divided,
        )
    if unknown := int((~covered[1:]).sum()):
        log.warn(
            "no tree gives a length for {edges:edge}. A species that no tree has "
            "ends level with its relatives, and other such edges have a length of 0.",
            edges=unknown,
        )
    if (basis == result.JOINING).any():
        log.warn(
            "no tree gives a distance between components, which share no species. Each is measured "
            "from its own root and at its own rate, so a path from one to another means nothing."
        )
    return log


def _shared_species(sources: Sources) -> Vector:
    """Whether each species is in several usable trees. The last entry is for `NO_SPECIES`."""
    species = np.where(sources.by_node(sources.usable), sources.forest.species, -1)
    return np.append(np.asarray(tally(to_ints(species), sources.forest.species_count)) > 1, False)


def _share_no_pair(sources: Sources) -> Vector:
    """The trees, not alone in their component, of which at most one species is in other trees."""
    forest, usable = sources.forest, sources.usable
    counts = np.add.reduceat(_shared_species(sources)[forest.species], sources.roots, dtype=np.intc)
    company = sums(sources.component, usable, sources.component_count)[sources.component] > 1
    return np.asarray(usable & company & (counts < 2))
