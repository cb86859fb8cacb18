"""What cladeweave is measured against, each as a process: contenders.py NAME FILE..."""

from __future__ import annotations

import sys
from pathlib import Path


def biophylo(*paths: str) -> None:
    """Only parses."""
    from Bio import Phylo

    for path in paths:
        for _ in Phylo.parse(path, "nexus" if path.endswith(".nex") else "newick"):
            pass


def pure_hdt(path: str) -> None:
    """`cladeweave check` with no budget for the plain search."""
    from cladeweave._build.buildst import engine
    from cladeweave._front import cli

    setattr(engine, "SEARCH_BUDGET_FACTOR", 0)  # noqa: B010
    cli.main(["check", path])


def tralda(algorithm: str, path: str) -> None:
    from tralda import supertree
    from tralda.datastructures import Tree

    sys.setrecursionlimit(10**6)  # it recurses on depth
    trees = [Tree.parse_newick(line) for line in Path(path).read_text().split()]
    getattr(supertree, algorithm)(trees)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
