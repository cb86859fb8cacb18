"""A batch of one large component, solved in several jobs: a start, some parts, and the rest."""

from __future__ import annotations

from typing import Any

from cladeweave._base.policies import Policy
from cladeweave._build.buildst.engine import build
from cladeweave._solve.policies.interface import Division, procedures
from cladeweave._solve.solver import Batch, Solution, solve


def part_count(batch: Batch) -> int:
    """0 if the batch is solved in one job."""
    if batch.nested or batch.components.count > 1 or not batch.policy.module:
        return 0
    division = procedures(batch.policy).division
    count = division.part_count(batch.trees) if division else 0
    return count if count > 1 else 0


def begin(batch: Batch) -> tuple[Policy, Any] | None:
    """None if the trees are compatible, which leaves the parts nothing to do."""
    if build(batch.trees.forest).tree is not None:
        return None
    return batch.policy, _division(batch.policy).begin(batch.trees, batch.options)


def solve_part(begun: tuple[Policy, Any] | None, part: int, parts: int) -> Any:
    return begun and _division(begun[0]).solve_part(begun[1], part, parts)


def finish(batch: Batch, begun: tuple[Policy, Any] | None, parts: list[Any]) -> Solution:
    choice = begun and _division(batch.policy).finish(batch.trees, batch.options, begun[1], parts)
    return solve(batch, choice)


def _division(policy: Policy) -> Division:
    division = procedures(policy).division
    assert division is not None
    return division
