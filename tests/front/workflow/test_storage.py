"""Storage plugins, and nodes that share no disk with the machine that runs Snakemake."""

import os
from pathlib import Path

import pytest
from helpers import cli, results, run_steps, snakemake, succeeded
from workflows import MIXED, NO_SHARED_DISK, jobs


def test_input_and_results_under_a_storage_prefix(files):
    files("store/in/t", MIXED)
    files("store/s", "A,P")
    words = [*NO_SHARED_DISK, "--default-storage-prefix", "store"]
    words += ["--local-storage-prefix", "scratch", "--config", "trees=in", "synonyms=s"]
    succeeded(snakemake(*words))
    clean = run_steps("clean", "in", synonyms="s", input_root="store")
    assert results("store/results") == results(clean)
    assert not Path("results").exists()
    assert jobs(snakemake(*words)) == []

    files("store/results/names.tsv", "mine")
    assert "did not write" in snakemake(*words, "min_support=1").stderr
    assert Path("store/results/names.tsv").read_text() == "mine"


@pytest.mark.parametrize("trees", [[], ["t"]])
def test_the_command_passes_storage_options_on(files, trees):
    files("t", MIXED)
    succeeded(cli("run", *trees, "--", *NO_SHARED_DISK))
    assert results("results") == results(run_steps("clean", trees or None))


def test_nodes_that_see_nothing_but_the_storage(files):
    """Each job is run by a Snakemake of its own, in an empty folder."""
    pytest.importorskip("snakemake_executor_plugin_cluster_generic")
    files("in/t", "((A,B),C); ((A,C),B);")
    files("s", "A,P")
    files(
        "submit", 'cd "$(mktemp -d "$PWD/node-XXXX")" && sh "$1" >&2 && echo success || echo failed'
    )
    process = snakemake(
        *("--executor", "cluster-generic", "--jobs", "2"),
        *("--cluster-generic-submit-cmd", "sh submit", "--cluster-generic-status-cmd", "echo"),
        *("--seconds-between-status-checks", "1", "--default-storage-provider", "fs"),
        *("--default-storage-prefix", os.path.abspath("store")),
        *("--shared-fs-usage", "software-deployment", "sources"),
        *("--config", "trees=in", "synonyms=s"),
    )
    succeeded(process)
    assert len(list(Path().glob("node-*"))) == 4
    assert results("store/results") == results(run_steps("clean", "in", synonyms="s"))
