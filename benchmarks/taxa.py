"""Nested taxa beside the plain engine, NCBI's dump at full size, and large character matrices.

usage: taxa.py [nested] [dump] [matrix]
"""

from __future__ import annotations

import subprocess
import sys
import time
from bisect import bisect_left
from collections.abc import Iterator
from pathlib import Path
from random import Random

from families import Model
from measure import CLADEWEAVE, REPEATS, WORK, median, print_table

NODES, TREE_SIZE = 1_000_000, 1_000
DUMP_TAXA, DUMP_SPECIES_USED = 2_500_000, 200
ROWS, COLUMNS = 1_000, 10_000


def named_sample(model: Model, rng: Random, every: int) -> tuple[str, str]:
    """A tree with one in `every` clades named, some of them tips; and the same without names."""
    first = rng.randrange(model.n - 4 * TREE_SIZE)
    chosen = sorted(rng.sample(range(first, first + 4 * TREE_SIZE), TREE_SIZE))
    pieces: list[tuple[str, str]] = []
    pending: list[tuple[str, str] | tuple[int, int, int, int]] = [(0, model.n, 0, TREE_SIZE)]
    while pending:
        task = pending.pop()
        if len(task) == 2:
            pieces.append(task)
            continue
        low, high, begin, end = task
        species = model.names[chosen[begin]]
        if end - begin == 1:
            pieces.append((species, species))
            continue
        while not chosen[begin] < (cut := model.cut(low, high)) <= chosen[end - 1]:
            low, high = (cut, high) if cut <= chosen[begin] else (low, cut)
        taxon = f"T{cut}" if cut % every == 0 else ""
        if taxon and end - begin < 4 and rng.random() < 0.1:
            pieces.append((taxon, species))
            continue
        middle = bisect_left(chosen, cut, begin, end)
        pieces.append(("(", "("))
        pending += [(f"){taxon}", ")"), (cut, high, middle, end), (",", ",")]
        pending.append((low, cut, begin, middle))
    named, plain = ("".join(texts) + ";\n" for texts in zip(*pieces, strict=True))
    return named, plain


def write_nested(folder: Path, every: int) -> None:
    rng = Random(0)
    model = Model(NODES // 8, rng)
    samples = [named_sample(model, rng, every) for _ in range(NODES // (2 * TREE_SIZE) + 10)]
    for name, trees in zip(("named.nwk", "plain.nwk"), zip(*samples, strict=True), strict=True):
        (folder / name).write_text("".join(trees))


def write_dump(folder: Path) -> None:
    """Lines as long as NCBI's, with about as many further names for each taxon."""
    rng = Random(0)
    ids = [1, *rng.sample(range(2, DUMP_TAXA * 7 // 5), DUMP_TAXA - 1)]
    higher = DUMP_TAXA // 10
    rest = "\t|\t".join(["XX", "1", "1", "1", "1", "2", "1", "1", "0", "code compliant; specified"])
    with (folder / "nodes.dmp").open("w") as nodes, (folder / "names.dmp").open("w") as names:
        for i in sorted(range(DUMP_TAXA), key=ids.__getitem__):
            parent = rng.randrange(i // 8, i // 2 + 1) if i < higher else rng.randrange(higher)
            rank, name = ("clade", f"Taxon{i}") if i < higher else ("species", _binomial(i))
            nodes.write(f"{ids[i]}\t|\t{ids[parent]}\t|\t{rank}\t|\t{rest}\t|\n")
            names.write(f"{ids[i]}\t|\t{name}\t|\t\t|\tscientific name\t|\n")
            if i % 3 == 0:
                names.write(f"{ids[i]}\t|\t{name} (Author, 1900)\t|\t\t|\tauthority\t|\n")
                names.write(f"{ids[i]}\t|\tFormer{name.lower()}\t|\t\t|\tsynonym\t|\n")
    used = [_binomial(i) for i in rng.sample(range(higher, DUMP_TAXA), DUMP_SPECIES_USED)]
    model = Model(len(used), rng)
    model.names = [name.replace(" ", "_") for name in used]
    (folder / "tree.nwk").write_text(model.sample(len(used), contract=0.5))


def _binomial(number: int) -> str:
    return f"Genusname{number // 7} epithet{number}"


def write_matrix(folder: Path, missing: float, errors: float) -> None:
    """Each column is a clade of one tree, as a mutation in single cells is."""
    rng = Random(0)
    model = Model(ROWS, rng)
    model.sample(ROWS)
    clades, columns = sorted(model.cuts), []
    for low, high in rng.choices(clades, k=COLUMNS):
        states = ["0"] * low + ["1"] * (high - low) + ["0"] * (ROWS - high)
        if rng.random() < errors:
            states[rng.randrange(ROWS)] = "1"
        for row in rng.sample(range(ROWS), int(missing * ROWS)):
            states[row] = "?"
        columns.append(states)
    rows = sorted(zip(model.names, zip(*columns, strict=True), strict=True))
    header = ",".join(["species", *(f"site{i}" for i in range(COLUMNS))])
    lines = [header, *(",".join([name, *states]) for name, states in rows)]
    (folder / "matrix.csv").write_text("\n".join(lines) + "\n")
    lines = [f"{ROWS} {COLUMNS}", *(f"{name} {''.join(states)}" for name, states in rows)]
    (folder / "matrix.phy").write_text("\n".join(lines) + "\n")


def generated(kind: str, *numbers: float) -> Path:
    """Made by another process: a child's peak memory starts from its parent's."""
    folder = WORK / "-".join([kind, *map(str, numbers)])
    if not (folder / "done").exists():
        folder.mkdir(parents=True, exist_ok=True)
        call = f"from taxa import *; write_{kind}(Path({str(folder.resolve())!r}), *{numbers})"
        subprocess.run([sys.executable, "-c", call], cwd=Path(__file__).parent, check=True)
        (folder / "done").touch()
    return folder


def engine_seconds(path: Path, nested: bool) -> tuple[int, float]:
    import cladeweave
    from cladeweave._build.buildst.engine import build, build_nested

    forest, times = cladeweave.read(path, nested_taxa=nested)._collection.forest, []
    for _ in range(REPEATS):
        began = time.process_time()
        assert (build_nested if nested else build)(forest).tree is not None
        times.append(time.process_time() - began)
    return forest.node_count, min(times)


def nested_rows() -> Iterator[tuple[object, ...]]:
    folders = {share: generated("nested", every) for share, every in (("1 in 5", 5), ("all", 1))}
    commands = {
        share: (
            median([*CLADEWEAVE, "build", folder / "plain.nwk"]),
            median([*CLADEWEAVE, "build", folder / "named.nwk", "--nested-taxa"]),
        )
        for share, folder in folders.items()
    }
    for share, folder in folders.items():
        _, plain = engine_seconds(folder / "plain.nwk", False)
        nodes, nested = engine_seconds(folder / "named.nwk", True)
        yield share, f"{nodes:,}", f"{plain:.2f} s", f"{nested:.2f} s", *commands[share]


def dump_rows() -> Iterator[tuple[object, ...]]:
    folder = generated("dump")
    options = ["--taxonomy", str(folder), "--taxonomy-species", "used"]
    cost = median([*CLADEWEAVE, "build", folder / "tree.nwk", *options])
    yield f"{DUMP_TAXA:,}", DUMP_SPECIES_USED, cost


def matrix_rows() -> Iterator[tuple[object, ...]]:
    for missing, errors in ((0, 0), (0.3, 0), (0.3, 0.05)):
        folder = generated("matrix", missing, errors)
        costs = [
            median([*CLADEWEAVE, "build", "--characters", folder / name, "--on-conflict", policy])
            for name, policy in (("matrix.csv", "vote"), ("matrix.phy", "ranked"))
        ]
        yield f"{missing:.0%}", f"{errors:.0%}", *costs


def main(parts: list[str]) -> None:
    WORK.mkdir(exist_ok=True)
    if "dump" in parts:
        print_table("NCBI's dump, simulated", ["taxa", "species used", "build"], dump_rows())
    if "matrix" in parts:
        header = ["cells missing", "columns with a false 1", "CSV, vote", "PHYLIP, ranked"]
        print_table(f"A matrix of {ROWS:,} by {COLUMNS:,}", header, matrix_rows())
    if "nested" in parts:  # last, since it loads the trees into this process
        header = ["clades named", "nodes", "BuildST", "BuildNT", "build", "build --nested-taxa"]
        print_table("Nested taxa, beside the same trees without names", header, nested_rows())


if __name__ == "__main__":
    main(sys.argv[1:] or ["dump", "matrix", "nested"])
