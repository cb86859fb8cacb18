"""Replicates as jobs of the real workflow."""

import os
from pathlib import Path

from helpers import results, snakemake
from workflows import jobs

import cladeweave


def test_batches_give_the_librarys_bytes_and_outlast_what_does_not_bear_on_them(files):
    def run(*changes):
        words = [f"{key}={value}" for key, value in settings.items()]
        return jobs(snakemake("--config", "trees=in", *words, *changes))

    def check():
        cladeweave.supertree("in", **settings).write("library")
        assert results("library") == results("results")

    files("in/posterior.nwk", "(((A,B),C),D);\n(((A,C),B),D);\n((A,B),(C,D));\n")
    files("in/studies.nwk", "((A,B),E);\n((C,D),E);\n((A,C),B);\n")
    settings = {"bootstrap": 30, "resolutions": 26}
    assert (ran := run()).count("replicate") == 4
    assert ran.count("read") == 1
    check()
    assert run("figure=cladogram")[:-1] == ["merge", "report"]
    files("in/studies.nwk", "((A,D),E);\n((B,C),A);\n")
    os.rename("in/posterior.nwk", "in/others.nwk")  # and so no sample
    settings["bootstrap"] = 25
    assert run().count("replicate") == 1
    check()
    assert len(list(Path("results/.cladeweave/replicates").iterdir())) == 1
