"""The policy `ranked`: trees in the order given, and each one's clades in preorder."""

from __future__ import annotations

from cladeweave._build.greedy.selection import greedy_tree
from cladeweave._solve.policies.interface import Choice, Problem


def choose(problem: Problem) -> Choice:
    return Choice(greedy_tree(problem.forest, problem.forest.clades()))
