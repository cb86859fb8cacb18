"""Time and memory of `cladeweave build` on conflicting trees. Prints Markdown tables."""

from __future__ import annotations

import argparse
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from families import CONFLICTING
from measure import (
    CLADEWEAVE,
    HERE,
    WORK,
    Cost,
    Words,
    generated,
    once,
    print_table,
)

POLICIES = ("ranked", "vote")
WITH_TAXONOMY = ("noisy_studies", "local_errors", "shaken_ladders", "outbreak")
ON_TWO_CORES = ("discordant_genes", "noisy_studies", "local_errors", "noisy_islands")
SHARED_FAMILIES = ("sparse", "taxonomy")
TIME_LIMIT = 40
TOO_SLOW = f"over {TIME_LIMIT} s"


def build(given: Words, policy: str, cores: int = 1, program: Words = CLADEWEAVE) -> Cost | None:
    options = ["--on-conflict", policy, "--cores", str(cores)]
    return once([*program, "build", *given, *options], TIME_LIMIT)


def with_taxonomy(trees: Path) -> Words:
    """Made by another process: a child's peak memory starts from its parent's."""
    path = trees.with_suffix(".taxonomy")
    if not path.exists():
        subprocess.run([sys.executable, HERE / "taxonomies.py", trees, path], check=True)
    return [trees, "--taxonomy", path]


def from_shared(shared: Path, family: str, leaves: int) -> Words:
    folder, script = WORK / f"{family}-{leaves}", shared / "make_conflict.py"
    if not folder.exists():
        subprocess.run([sys.executable, script, family, str(leaves), "1", folder], check=True)
    taxonomy = folder / "taxonomy.nwk"
    options: Words = ["--taxonomy", taxonomy] if taxonomy.exists() else []
    return [folder / "trees.nwk", *options]


def inputs(given: argparse.Namespace, leaves: int) -> Iterator[tuple[str, Words]]:
    for family in CONFLICTING:
        yield family, [generated(family, leaves)]
    for family in SHARED_FAMILIES if given.shared else ():
        yield family, from_shared(given.shared, family, leaves)
    for family in WITH_TAXONOMY if given.taxonomies else ():
        yield f"{family} with a taxonomy", with_taxonomy(generated(family, leaves))


def speeds(given: argparse.Namespace) -> Iterator[list[object]]:
    tenths = dict(inputs(given, given.leaves // 10))
    for name, words in inputs(given, given.leaves):
        for policy in POLICIES:
            large, small = build(words, policy), build(tenths[name], policy)
            row: list[object] = [name, policy, TOO_SLOW, ""]
            if large and small:
                row[2:] = large, round(large.cpu / small.cpu)
            yield [*row, build(words, policy, 1, [given.release]) if given.release else ""]


def gain(family: str, leaves: int) -> list[object]:
    one, two = (build([generated(family, leaves)], "vote", cores) for cores in (1, 2))
    if not one or not two:
        return [family, TOO_SLOW, "", ""]
    return [family, f"{one.wall:.2f} s", f"{two.wall:.2f} s", f"{one.wall / two.wall:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("leaves", type=int, nargs="?", default=10**6)
    parser.add_argument("--release", metavar="COMMAND", help="the cladeweave of another install")
    parser.add_argument("--shared", type=Path, help="has make_conflict.py, for two more shapes")
    parser.add_argument("--taxonomies", action="store_true", help="add one to some shapes")
    given = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    header = ["family", "policy", "`build`", "growth", "the release"]
    title = f"{given.leaves:,} leaves on one core, and the growth from a tenth of that"
    print_table(title, header, speeds(given))
    rows = (gain(family, given.leaves) for family in ON_TWO_CORES)
    print_table("Elapsed time under `vote`", ["family", "one core", "two cores", "gain"], rows)


if __name__ == "__main__":
    main()
