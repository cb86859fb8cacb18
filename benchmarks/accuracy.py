"""Mean clade F1 against the model trees: accuracy.py FOLDER, with smidgen/ and smidgen_lengths/"""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from statistics import mean

from measure import print_table

import cladeweave


def _clades(newick: str) -> set[frozenset[str]]:
    (tree,) = cladeweave.read(newick).to_biophylo()
    inner = tree.get_nonterminals()[1:]
    return {frozenset(leaf.name for leaf in clade.get_terminals()) for clade in inner}


def clade_f1(found: str, model: str) -> float:
    ours, true = _clades(found), _clades(model)
    return 2 * len(ours & true) / (len(ours) + len(true))


def _spectral(path: Path, weighting: str) -> str:
    from numpy.random import RandomState
    from sc_supertree import construct_supertree, load_trees

    return (
        str(
            construct_supertree(
                load_trees(path), pcg_weighting=weighting, random_state=RandomState(1)
            ).get_newick()
        )
        + ";"
    )


def _with_lengths(path: Path) -> Path:
    return path.parents[1] / "smidgen_lengths" / path.name


METHODS: dict[str, Callable[[Path], str]] = {
    "cladeweave, no settings": lambda path: cladeweave.supertree(path).newick,
    "the same, on trees with lengths": lambda p: cladeweave.supertree(_with_lengths(p)).newick,
    "cladeweave, `ranked` in file order": lambda p: (
        cladeweave.supertree(p, on_conflict="ranked").newick
    ),
    "sc-supertree, defaults": lambda path: _spectral(path, "one"),
    "sc-supertree, weighted by depth": lambda path: _spectral(path, "depth"),
    "sc-supertree, weighted by length": lambda path: _spectral(_with_lengths(path), "branch"),
}

if __name__ == "__main__":
    sets = [
        (path, path.with_name(path.name.replace("sources", "model")).read_text())
        for path in sorted(Path(sys.argv[1], "smidgen").glob("*.sources.nwk"))
    ]
    print_table(
        f"Accuracy on {len(sets)} SMIDGen sets",
        ["method", "mean clade F1"],
        (
            (name, f"{mean(clade_f1(method(path), model) for path, model in sets):.3f}")
            for name, method in METHODS.items()
        ),
    )
