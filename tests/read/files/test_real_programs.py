"""The folders that the real IQ-TREE, RAxML and MrBayes write. Each gene must count once."""

import shutil
import subprocess
from pathlib import Path
from random import Random

import pytest

import cladeweave

GENES, TAXA = ("g1", "g2"), "ABCDEF"
RUNS = {
    "iqtree2": ["-s {}.phy -m JC -B 1000 --alrt 1000 --wbt -seed 1",
                "-s {}.phy -m JC -b 2 -seed 1"],
    "raxmlHPC": ["-s {}.phy -n {} -m GTRCAT -f a -x 1 -p 1 -N 3",
                 "-s {}.phy -n {} -m GTRCAT -p 1 -N 2"],
    "mb": ["{}.nex", "{}.simple.nex"],
}  # fmt: skip
DATA = "#NEXUS\nbegin data; dimensions ntax=6 nchar=200; format datatype=dna; matrix"
CHAIN = "set autoclose=yes seed=1 swapseed=1; mcmc ngen=400 samplefreq=20 checkfreq=100 nchains=1;"


def alignment(gene):
    rng, rows = Random(gene), {}
    sites = rng.choices("ACGT", k=200)
    for taxon in TAXA:
        sites = rows[taxon] = [rng.choice("ACGT") if rng.random() < 0.1 else s for s in sites]
    return "".join(f"{taxon} {''.join(sites)}\n" for taxon, sites in rows.items())


@pytest.mark.parametrize("options", [0, 1])
@pytest.mark.parametrize("program", RUNS)
def test_each_gene_counts_once(files, program, options):
    if not shutil.which(program):
        pytest.skip(f"{program} is not on PATH")
    Path("run").mkdir()
    for gene in GENES:
        matrix = f"{DATA}\n{alignment(gene)};end;\n"
        summary = "sumt conformat=simple;" if options else "sumt;"
        words = RUNS[program][options].replace("{}", gene).split()
        text = f"{matrix}begin mrbayes; {CHAIN} {summary} end;\n"
        files(
            f"run/{words[-1] if program == 'mb' else words[1]}",
            text if program == "mb" else f"6 200\n{alignment(gene)}",
        )
        subprocess.run(
            [program, *words], cwd="run", check=True, capture_output=True, stdin=subprocess.DEVNULL
        )
    for settings in ({}, {"min_support": 1}):
        trees = cladeweave.read("run", outgroup="A", **settings)
        assert (len(trees), trees.species) == (2, list(TAXA)), trees.ids
