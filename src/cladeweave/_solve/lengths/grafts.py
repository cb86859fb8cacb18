"""Trees that no shared node brings to the scale of those around them are fitted below a stem."""

from __future__ import annotations

import numpy as np

from cladeweave._solve.lengths.dating import Dating
from cladeweave._solve.lengths.paths import greatest_below, least_above
from cladeweave._solve.lengths.vectors import Vector, ranges, ratios
from cladeweave._trees.forest import Forest

SQUEEZED_TO = 0.95
"""The share of its stem's age that a tree gets if it is too old."""


def graft_factors(dating: Dating, supertree: Forest, inner: Vector, ages: Vector) -> Vector:
    """By which each tree's `ages` are to be multiplied. The trees of a group share theirs."""
    parent, count = np.asarray(supertree.parent), len(dating.group)
    has_units = np.bincount(dating.group, dating.kept & ~dating.sources.is_relative, count) > 0
    may_shrink = ~has_units | dating.is_fixed.any()
    may_shrink[dating.group[dating.is_fixed]] = False
    group = np.full(len(ages), -1)
    for chosen in (may_shrink, ~may_shrink):  # where groups meet, one that stays has the node
        nodes = inner[chosen[dating.group[dating.tree[inner]]]]
        group[dating.place[nodes]] = dating.group[dating.tree[nodes]]
    dated = np.flatnonzero((group >= 0) & (ages > 0))

    # A group without units that lies above dated nodes must be older than they are.
    below = np.where((group >= 0) & has_units[group], ages, 0.0)
    greatest_below(parent, below)
    least = ranges(group[dated], ratios(below, ages, 0)[dated], count)[1] / SQUEEZED_TO
    factor = np.where(~has_units & (least > 0), least, 1.0)

    nearest = np.full(len(ages), np.inf)
    nearest[dated] = -dated
    least_above(parent, nearest)
    dated = dated[(dated > 0) & np.isfinite(nearest[parent[dated]])]
    stems = -nearest[parent[dated]].astype(np.intp)
    is_top = may_shrink[group[dated]] & (group[stems] != group[dated])
    sizes, is_fitted = dating.species_below, ~may_shrink
    for top, stem in zip(dated[is_top].tolist(), stems[is_top].tolist(), strict=True):
        own, room = group[top], ages[stem] * factor[group[stem]] / ages[top]
        if is_fitted[own] or (not has_units[own] and least[own] > room):
            continue
        if not has_units[own]:
            factor[own] = max(room * _crown_share(sizes[top]), least[own])
        elif room <= 1:
            factor[own] = room * SQUEEZED_TO
        is_fitted[own] = True
    return np.asarray(factor[dating.group])


def _crown_share(species: int) -> float:
    """Under pure birth, the wait from k to k + 1 lineages is in proportion to 1 / k."""
    return float(1 - 1 / (1 / np.arange(1, species + 1)).sum())
