"""Planted gene flow and wrong sequences: discordance.py FOLDER, with make_flow.py in it."""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path

from measure import WORK, print_table

import cladeweave

SEEDS = range(1, 21)


def row(shared: Path, share: str) -> list[object]:
    planted = flagged = strays = named = others = 0
    for seed in SEEDS:
        folder = WORK / "flow" / f"{share}-{seed}"
        if not folder.exists():
            script = str(shared / "make_flow.py")
            subprocess.run([sys.executable, script, share, str(seed), folder], check=True)
        truth = json.loads((folder / "truth.json").read_text())
        result = cladeweave.supertree(
            folder / "genes.nwk", on_conflict="coalescent", outgroup="OUT"
        )
        clades = result.to_biophylo().get_nonterminals()[1:]
        found = [
            sorted(tip.name for tip in clade.get_terminals())
            for clade, p in zip(clades, result.table("clades")["imbalance_p"], strict=True)
            if p is not None and p < 0.05
        ]
        planted, flagged = planted + (truth["clade"] in found), flagged + bool(found)
        outliers = result.table("outliers")
        listed = set(zip(outliers["tree"], outliers["species"], strict=True))
        true = {(f"genes.nwk:{gene}", species) for gene, species in truth["long"]}
        strays, named, others = (
            strays + len(true),
            named + len(listed & true),
            others + len(listed - true),
        )
    return [share, planted, flagged, f"{named} of {strays}", others]


if __name__ == "__main__":
    header = [
        "gene flow",
        "runs that flag that edge",
        "that flag any",
        "strays named",
        "others named",
    ]
    print_table(f"{len(SEEDS)} seeds", header, (row(Path(sys.argv[1]), s) for s in ("0.25", "0")))
