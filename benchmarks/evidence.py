"""What the evidence adds to a run.

usage: evidence.py [LEAVES [FAMILY...]]
"""

from __future__ import annotations

import gc
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path

from measure import CLADEWEAVE, WORK, generated, once, print_table

FAMILIES = (
    "studies", "genes", "triples", "islands", "polytomies", "ladders",
    "discordant_genes", "noisy_studies", "scattered", "shaken_ladders", "outbreak",
)  # fmt: skip


def stages(path: str) -> dict[str, float]:
    """CPU seconds for weighing the evidence and for writing all tables and trees."""
    import cladeweave
    from cladeweave._base import cores
    from cladeweave._output.results.files import write_results

    gc.disable()
    cores.limit(1)  # the time of forked processes would not be counted
    result = cladeweave.supertree(path)
    began = time.process_time()
    summary = result.summary()
    weighed = time.process_time()
    with Path(os.devnull).open("w", encoding="utf-8") as nowhere:
        write_results(result._evidence, summary, lambda _: nullcontext(nowhere), {})
    return {
        "weighing": weighed - began,
        "writing": time.process_time() - weighed,
        "clades": summary["clades"],
        "open": summary["forced"]["not_known"],
    }


def rows(leaves: int, families: list[str]) -> Iterator[tuple[str, ...]]:
    outdir = WORK / "evidence"
    for family in families:
        path = generated(family, leaves)
        run = once([*CLADEWEAVE, "run", path, "-o", outdir])
        assert run is not None
        shutil.rmtree(outdir)
        own = json.loads(subprocess.check_output([sys.executable, __file__, "--stages", path]))
        yield (
            family,
            str(run),
            f"{own['weighing']:.2f} s",
            f"{own['weighing'] / (run.cpu - own['weighing']):.0%}",
            f"{own['writing']:.2f} s",
            f"{own['open']:,} of {own['clades']:,}",
        )


def main(words: list[str]) -> None:
    if words[:1] == ["--stages"]:
        print(json.dumps(stages(words[1])))
        return
    leaves = int(float(words[0])) if words else 10**6
    WORK.mkdir(exist_ok=True)
    print_table(
        f"Evidence at {leaves:,} leaves, in CPU time",
        ["family", "whole run", "evidence", "adds", "writing results", "`forced` not known"],
        rows(leaves, words[1:] or list(FAMILIES)),
    )


if __name__ == "__main__":
    main(sys.argv[1:])
