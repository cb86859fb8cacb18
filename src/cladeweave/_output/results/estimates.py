"""What `branch_lengths` adds to the results. docs/lengths.md defines it."""

from __future__ import annotations

from math import isnan
from typing import Any

from cladeweave._output.results.columns import Column, Counts, choices, numbers_at
from cladeweave._solve.lengths.result import BASES, Lengths
from cladeweave._trees.arrays import Ints, gather

DIGITS, FIT_DIGITS = 12, 4
_NODE_COLUMNS = (
    "length",
    "age",
    "estimate_min",
    "estimate_max",
    "estimate_trees",
    "estimate_basis",
)


def node_columns(fit: Lengths | None, nodes: Ints) -> dict[str, Column]:
    if fit is None:
        return dict.fromkeys(_NODE_COLUMNS, Column(len(nodes)))
    columns = (
        numbers_at(fit.lengths, nodes, DIGITS),
        numbers_at(fit.estimates, nodes, DIGITS) if fit.kind == "ages" else Column(len(nodes)),
        numbers_at(fit.lowest, nodes, DIGITS),
        numbers_at(fit.highest, nodes, DIGITS),
        Counts(gather(fit.trees, nodes)),
        choices(gather(fit.basis, nodes), BASES),
    )
    return dict(zip(_NODE_COLUMNS, columns, strict=True))


def tree_columns(fit: Lengths | None, trees: Ints) -> dict[str, Column]:
    if fit is None:
        return dict.fromkeys(("rate", "misfit"), Column(len(trees)))
    return {
        "rate": numbers_at(fit.rates, trees, FIT_DIGITS),
        "misfit": numbers_at(fit.misfits, trees, FIT_DIGITS),
    }


def factors(fit: Lengths | None, trees: Ints) -> Column:
    return numbers_at(fit.factors, trees, FIT_DIGITS) if fit and fit.factors else Column(len(trees))


def annotation(fit: Lengths, node: int) -> str:
    """Under BEAST's names, from which FigTree draws bars at the nodes."""
    text, measure = "", "height" if fit.kind == "ages" else "length"
    if fit.kind == "ages" and not isnan(fit.estimates[node]):
        text += f",height={fit.estimates[node]:.{DIGITS}g}"
    if fit.trees[node] and not isnan(fit.lowest[node]):
        text += f",{measure}_range={{{fit.lowest[node]:.{DIGITS}g},{fit.highest[node]:.{DIGITS}g}}}"
    return f'{text},basis="{BASES[fit.basis[node]]}"'


def summary(fit: Lengths | None) -> dict[str, Any] | None:
    if fit is None:
        return None
    is_dated = fit.kind == "ages" and not isnan(fit.estimates[0])
    return {
        "kind": fit.kind,
        "trees_fitted": fit.trees_fitted,
        "trees_left_out": len(fit.rates) - fit.trees_fitted,
        "root_age": float(f"{fit.estimates[0]:.{DIGITS}g}") if is_dated else None,
        "nodes": {word: fit.basis.count(i) for i, word in enumerate(BASES)},
    }
