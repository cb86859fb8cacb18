"""The compatibility test and published collections. Prints tables, and plots work/scaling.png."""

from __future__ import annotations

import argparse
import subprocess
import sys
from pathlib import Path

import plot
from families import HARD, ORDINARY
from measure import CLADEWEAVE, CONTENDERS, HERE, WORK, Cost, generated, median, once, print_table

MILLION = 10**6
TIME_LIMIT = 30
Row = list[object]


def check(family: str, leaves: int) -> Cost:
    return median([*CLADEWEAVE, "check", generated(family, leaves)])


def engine(release: str | None) -> None:
    def ordinary(family: str) -> Row:
        path = generated(family, MILLION)
        built, hdt = median([*CLADEWEAVE, "build", path]), once([*CONTENDERS, "pure_hdt", path])
        planted = check(f"{family}+conflict", MILLION)
        earlier = median([release, "check", path]) if release else ""
        return [family, check(family, MILLION), f"{planted.cpu:.2f} s", built, hdt, earlier]

    def growth(family: str, leaves: int) -> Row:
        small, large = check(family, leaves), check(family, 10 * leaves)
        ratios = f"{large.cpu / small.cpu:.1f}", f"{large.megabytes / small.megabytes:.1f}"
        return [f"{family}, from {leaves:,}", small, large, *ratios]

    header = ["family", "`check`", "with a conflict", "`build`", "pure HDT", "the release"]
    print_table("Ordinary input, 10^6 leaves", header, map(ordinary, ORDINARY))
    cases = [*((family, MILLION // 10) for family in HARD), ("studies", MILLION)]
    header = ["family and leaves", "`check`", "ten times as large", "time ratio", "memory ratio"]
    print_table("Growth", header, (growth(*case) for case in cases))
    (WORK / "three.nwk").write_text("((A,B),C);\n")
    print(f"\nA three-leaf tree: {median([*CLADEWEAVE, 'check', WORK / 'three.nwk'], 9)}")


def rivals() -> None:
    tools = {
        "cladeweave": [*CLADEWEAVE, "check"],
        "cladeweave, pure HDT": [*CONTENDERS, "pure_hdt"],
        "tralda BuildST": [*CONTENDERS, "tralda", "build_st"],
        "tralda BUILD": [*CONTENDERS, "tralda", "build_supertree"],
        "Bio.Phylo, parse only": [*CONTENDERS, "biophylo"],
    }
    sizes = [10**power for power in range(3, 7)]
    results: dict[str, plot.Series] = {}
    for family in ("studies", "binary", "chords"):
        results[family] = {name: {} for name in tools}
        for name, command in tools.items():
            for leaves in sizes:
                if (cost := once([*command, generated(family, leaves)], TIME_LIMIT)) is None:
                    break
                results[family][name][leaves] = cost
    print_table(
        f"Side by side (a dash: over {TIME_LIMIT} s here or at a smaller size)",
        ["family", "tool", *(f"{leaves:,} leaves" for leaves in sizes)],
        (
            [family, name, *(costs.get(leaves, "-") for leaves in sizes)]
            for family, series in results.items()
            for name, costs in series.items()
        ),
    )
    plot.draw(results, WORK / "scaling.png")


def published(data: Path) -> None:
    def row(folder: Path) -> Row:
        parse = median([*CONTENDERS, "biophylo", *sorted(folder.iterdir())])
        commands = (["check"], ["build"], ["build", "--on-conflict", "ranked"])
        return [
            folder.name,
            f"{parse.cpu:.2f} s",
            *(median([*CLADEWEAVE, *c, folder]) for c in commands),
        ]

    folders = sorted(path for path in (data / "profiles").iterdir() if path.is_dir())
    header = ["collection", "Bio.Phylo's parse", "`check`", "`build`", "`ranked`"]
    print_table("Published collections", header, map(row, folders))
    subprocess.run([sys.executable, HERE / "accuracy.py", data], check=True)


def main() -> None:
    parts = ["engine", "rivals"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="*", choices=parts, default=parts, help="(default: all)")
    parser.add_argument("--data", type=Path, help="has profiles/, smidgen/ and smidgen_lengths/")
    parser.add_argument("--release", metavar="COMMAND", help="the cladeweave of another install")
    arguments = parser.parse_args()
    WORK.mkdir(exist_ok=True)
    if arguments.data:
        published(arguments.data)
    if "engine" in arguments.only:
        engine(arguments.release)
    # `rivals` is last, since plotting makes this process, and so its children's peaks, larger.
    if "rivals" in arguments.only:
        rivals()


if __name__ == "__main__":
    main()
