"""Accuracy and cost of `placement`: placement.py FOLDER, with make_backbone.py and data/ in it."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import mean
from typing import Any

from accuracy import clade_f1
from measure import CLADEWEAVE, WORK, generated, median, print_table

import cladeweave

FAMILIES, SEEDS = ("single", "outgroups", "levels", "noisy"), range(1, 6)
WAYS: dict[str, Any] = {
    "highest": {"placement": "highest"},
    "shapes": {"placement": "lowest"},
    "ages": {"branch_lengths": "ages"},
    "distances": {"branch_lengths": "distances"},
}


def backbone(shared: Path, family: str, species: int, seed: int) -> Path:
    folder = WORK / "backbones" / f"{family}-{species}-{seed}"
    if not folder.exists():
        command: list[Any] = [shared / "make_backbone.py", family, str(species), str(seed), folder]
        subprocess.run([sys.executable, *command], check=True)
    return folder


def mean_f1(cases: list[tuple[Path, Path]]) -> Iterator[str]:
    for settings in WAYS.values():
        found = (cladeweave.supertree(trees, **settings).newick for trees, _ in cases)
        yield f"{mean(map(clade_f1, found, (model.read_text() for _, model in cases))):.3f}"


def accuracy(shared: Path) -> Iterator[list[str]]:
    for family in FAMILIES:
        folders = [backbone(shared, family, 1000, seed) for seed in SEEDS]
        yield [family, *mean_f1([(f / "trees.nwk", f / "model.nwk") for f in folders])]
    sources = sorted(shared.glob("data/smidgen_lengths/*.sources.nwk"))
    models = [shared / "data/smidgen" / s.name.replace("sources", "model") for s in sources]
    yield ["smidgen", *mean_f1(list(zip(sources, models, strict=True)))]


def costs(shared: Path) -> Iterator[list[object]]:
    inputs = {
        f"{f}, {n:,} leaves": generated(f, n) for f in ("studies", "binary") for n in (10**5, 10**6)
    }
    inputs["backbone, 50,000 species"] = backbone(shared, "outgroups", 50_000, 1) / "trees.nwk"
    for name, path in inputs.items():
        command: list[Any] = [*CLADEWEAVE, "build", path, "--placement"]
        yield [name, median([*command, "highest"]), median([*command, "lowest"])]
    command = [*CLADEWEAVE, "build", inputs["backbone, 50,000 species"], "--branch-lengths"]
    for kind in ("ages", "distances"):
        yield [f"backbone, 50,000 species, {kind}", "", median([*command, kind])]


if __name__ == "__main__":
    WORK.mkdir(exist_ok=True)
    print_table("Mean clade F1", ["input", *WAYS], accuracy(Path(sys.argv[1])))
    print_table("CPU time and memory", ["input", "highest", "lowest"], costs(Path(sys.argv[1])))
