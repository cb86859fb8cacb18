"""`coalescent` on thousands of species, with one core and with two. Prints a Markdown table."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

from gene_trees import split_f1
from measure import CLADEWEAVE, WORK, once, print_table


def rows(folder: Path, earlier: str | None) -> Iterator[list[object]]:
    found, model = WORK / "large.nwk", (folder / "model.nwk").read_text()
    options = [str(folder / "genes.nwk"), "--on-conflict", "coalescent", "--outgroup", "OUT"]
    runs = [("cladeweave", CLADEWEAVE, "1"), ("cladeweave", CLADEWEAVE, "2")]
    for name, program, cores in runs + ([("earlier release", [earlier], "1")] if earlier else []):
        cost = once(
            ["sh", "-c", 'exec "$@" > "$0"', found, *program, "build", *options, "--cores", cores]
        )
        assert cost is not None
        f1 = split_f1(found.read_text(), model)
        yield [folder.name, name, cores, f"{f1:.3f}", cost, f"{cost.wall:.1f} s"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", help="each with genes.nwk and model.nwk")
    parser.add_argument("--earlier", help="the command of an earlier release, to run beside")
    given = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    header = ["genes", "program", "cores", "F1", "CPU and memory", "wall time"]
    print_table(
        "Large gene sets", header, (r for f in given.folders for r in rows(f, given.earlier))
    )


if __name__ == "__main__":
    main()
