"""Non-negative edge lengths, and a rate for each tree, by least squares.

The cost is the weighted sum of (given length - rate × path length)². For any lengths the best
rates follow directly, so only the lengths are searched for, by projected Gauss-Newton steps. Each
step is solved by SciPy's conjugate gradients, which needs only products with the rows.

The solver takes projected Gauss-Newton steps, each by SciPy's conjugate gradients, in memory linear
in the input. Small problems are solved to the ten digits that are written. From some 10^5 edges on,
it ends when a step is about 3% of the estimates' standard error, and a note says so.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg
from threadpoolctl import threadpool_limits

from cladeweave._solve.lengths.paths import Paths, sum_down, sum_up
from cladeweave._solve.lengths.vectors import ABSURD, Vector, ratios, sums

RATE_VARIANCE = 25.0
"""Of the logarithms of rates, beforehand: it decides only a rate that the data leave open."""
RATE_LIMIT = 1e4
"""Where a tree has 0 for all that it shares with others, the best rate would be 0."""
EXACT_WORK = 20_000_000
"""Until this many rows have been visited, the fit goes on to the limit of precision."""
LEFT_OF_NOISE = 1e-3
"""After that, it ends when a step is this share of the estimates' variance..."""
LEFT_OF_LENGTHS = 1e-12
"""...or of the lengths' squares."""
MOST_ROUNDS = 100
FAR_OFF, MOST_RESTARTS = 10.0, 4
"""A rate that seems off by this factor is set anew before the search, up to so many times."""


class Point(NamedTuple):
    lengths: Vector
    rates: Vector
    paths: Vector
    residuals: Vector
    squares: Vector
    """Each tree's sum of squared residuals."""


class LeastSquares:
    """Only the edges above `variable` nodes get a length. Each `group` has a scale of its own."""

    def __init__(
        self,
        parent: Vector,
        variable: Vector,
        rows: Paths,
        weight: Vector,
        group_of_tree: Vector,
        group_of_node: Vector,
    ) -> None:
        self.parent, self.variable, self.rows = parent, variable, rows
        self.group_of_tree, self.group_of_node = group_of_tree, group_of_node
        self.given = np.array(rows.given)
        rows.fold(self.given)
        self.row_counts = np.diff(rows.start)
        self.given_squares = rows.products(self.given, self.given)
        counts = self.row_counts - np.asarray(rows.joined)
        self.tree_weight = np.where(counts > 0, weight, 0)
        self.ones = np.ones(len(self.given))
        alone = self._along_edges(self.ones, np.ones(len(weight))) == 1
        self.is_shared = self._measure(alone.astype(np.double)) == 0
        # Dividing by the mean square keeps fast trees and large units from counting for more.
        capped = self._with_own_branches_capped()
        self.weight = ratios(weight * counts, rows.products(capped, capped), 0)
        self.total_weight = float((weight * counts).sum())
        self.first_rates, self.prior = np.ones(len(weight)), 0.0
        self.work = 0
        self.exact = self.converged = False

    def _with_own_branches_capped(self) -> Vector:
        """A row that no other tree checks is met at any length, so it costs its tree no weight."""
        caps = np.repeat(ABSURD * self.rows.upper_quartiles(self.given), self.row_counts)
        return np.where(self.is_shared | (caps <= 0), self.given, np.minimum(self.given, caps))

    def solve(self) -> Point:
        # A threaded BLAS would add up in an order that depends on the number of threads.
        with threadpool_limits(1, "blas"):
            point = self._start()
            self.first_rates = point.rates
            # Equal rates are tried first, so that they stay equal if that fits exactly.
            free_rates = False
            for turn in range(MOST_ROUNDS):
                if free_rates:
                    point = self._recentred(point)
                before = self._cost(point)
                point, expected = self._step(point, free_rates, turn)
                cost = self._cost(point)
                self.exact = min(cost, expected) <= 1e-26 * self.total_weight
                self.exact |= expected <= 1e-18 * cost or cost >= before
                noise = cost * min(self.variable.sum() / len(self.given), 1)
                near = expected <= LEFT_OF_NOISE * noise + LEFT_OF_LENGTHS * self.total_weight
                if not free_rates and cost > LEFT_OF_LENGTHS * self.total_weight:
                    free_rates = self.exact or cost > before / 4
                elif self.exact or (near and self.work > EXACT_WORK):
                    self.converged = True
                    break
                elif not free_rates:
                    free_rates = cost > before / 4
            return point

    def _start(self) -> Point:
        """Rows divided evenly among their edges, and rates of 1 unless that is far off.

        A rate that starts far too low can stay there, with the tree's own edges making up for it.
        """
        steps = self._measure(self.variable.astype(np.double))
        shares = ratios(np.maximum(self.given, 0), steps, 0)
        rates = np.ones(len(self.weight))
        shared = self.is_shared.astype(np.double)
        given = self.rows.products(shared, self.given)
        for _ in range(MOST_RESTARTS):
            total = self._along_edges(shares, self.weight * rates)
            weight = self._along_edges(self.ones, self.weight * rates**2)
            point = self._at(self.variable * ratios(total.clip(0), weight, 0), rates, False)
            factors = ratios(given, rates * self.rows.products(shared, point.paths), 1)
            far_off = (factors > FAR_OFF) | ((factors > 0) & (factors < 1 / FAR_OFF))
            if not far_off.any():
                break
            rates = np.where(far_off, rates * factors, rates)
        return point

    def _measure(self, lengths: Vector) -> Vector:
        depth, paths = lengths.copy(), np.empty(len(self.given))
        sum_down(self.parent, depth)
        self.rows.measure(depth, paths)
        return paths

    def _along_edges(self, values: Vector, weight: Vector) -> Vector:
        """For each edge, the weighted sum over the rows that pass it."""
        result = np.zeros(len(self.parent))
        self.rows.spread(values, weight, result, -1)
        sum_up(self.parent, result)
        return result

    def _at(self, lengths: Vector, rates: Vector, free_rates: bool) -> Point:
        paths = self._measure(lengths)
        if free_rates:
            rates = self._best_rates(paths)
        residuals = np.repeat(-rates, self.row_counts)
        residuals *= paths
        residuals += self.given
        return Point(lengths, rates, paths, residuals, self.rows.products(residuals, residuals))

    def _best_rates(self, paths: Vector) -> Vector:
        across = np.maximum(self.weight * self.rows.products(self.given, paths), 0)
        square = self.weight * self.rows.products(paths, paths)
        prior = self.prior * self.tree_weight
        rates = np.where(across > 0, ratios(across, square, 1), self.first_rates)
        for _ in range(4):
            pull = rates * (across - rates * square) - prior * np.log(rates / self.first_rates)
            rates = rates * np.exp(ratios(pull, rates**2 * square + prior, 0).clip(-3, 3))
        return np.clip(rates, self.first_rates / RATE_LIMIT, self.first_rates * RATE_LIMIT)

    def _cost(self, point: Point) -> float:
        doubt = self.prior * self.tree_weight * np.log(point.rates / self.first_rates) ** 2
        return float((self.weight * point.squares + doubt).sum())

    def _recentred(self, point: Point) -> Point:
        """The same fit with rates around the first ones, and a prior to suit the noise left."""
        group, count = self.group_of_tree, len(self.weight)
        logs = sums(group, self.tree_weight * np.log(point.rates / self.first_rates), count)
        centre = np.exp(ratios(logs, sums(group, self.tree_weight, count), 0))
        noise = float((self.weight * point.squares).sum()) / self.total_weight
        self.prior = noise / RATE_VARIANCE
        return self._at(point.lengths * centre[self.group_of_node], point.rates, free_rates=True)

    def _step(self, point: Point, free_rates: bool, turn: int) -> tuple[Point, float]:
        """A better point if there is one, and the fall in cost that a full step promised."""
        downhill = self._along_edges(point.residuals, self.weight * point.rates)
        free = self.variable & ((point.lengths > 0) | (downhill > 0))
        downhill *= free
        direction = self._newton_direction(point, free, downhill, free_rates, turn)
        expected, cost = float((downhill * direction).sum()), self._cost(point)
        for share in 0.25 ** np.arange(12):
            lengths = np.maximum(point.lengths + share * direction, 0)
            moved = self._at(lengths, point.rates, free_rates)
            if self._cost(moved) < cost:
                return moved, expected
            if share * expected < 1e-15 * cost:
                break
        return point, expected

    def _newton_direction(
        self, point: Point, free: Vector, downhill: Vector, free_rates: bool, turn: int
    ) -> Vector:
        parent, rows, count = self.parent, self.rows, len(self.parent)
        weight, give = self.weight * point.rates**2, np.zeros(len(self.weight))
        if free_rates:
            stiffness = weight * rows.products(point.paths, point.paths)
            give = ratios(weight, stiffness + self.prior * self.tree_weight, 0)
        by_edge = self._along_edges(self.ones, weight)
        by_node = np.zeros(count)
        rows.spread(self.ones, weight, by_node, 1)
        mask = free.astype(np.double)
        damping = 1e-12 * by_edge  # the cost is flat in some directions
        per_edge, per_node = ratios(mask, by_edge, 0), ratios(np.ones(count), by_node, 0)
        room = np.empty(self.row_counts.max())

        def curvature(change: Vector) -> Vector:
            depth, result = change.copy(), np.zeros(count)
            sum_down(parent, depth)
            rows.curvature(depth, point.paths, weight, give, room, result)
            sum_up(parent, result)
            self.work += len(self.given) + 2000  # the cost of a call
            result += damping * change
            result *= mask
            return result

        def precondition(force: Vector) -> Vector:
            """Stretch each edge by itself, and also move each node by itself."""
            moves = force - sums(parent[1:], force[1:], count)
            moves *= per_node
            moves -= moves[parent]
            moves *= mask
            moves += force * per_edge
            return np.asarray(moves)

        # Early steps need not be exact, since the rates and the edges at 0 are still changing.
        steps = max(int(4 * 1.25 ** min(turn, 16)), EXACT_WORK // 20 // (len(self.given) + 2000))
        direction, _ = cg(
            LinearOperator((count, count), curvature, dtype=np.double),
            downhill,
            rtol=1e-8,
            maxiter=steps,
            M=LinearOperator((count, count), precondition, dtype=np.double),
        )
        return np.asarray(direction)
