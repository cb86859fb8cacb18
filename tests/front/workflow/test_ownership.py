"""A user's file is never overwritten, and an input never dropped."""

import os
import shutil
from pathlib import Path

import pytest
from helpers import REPOSITORY, cli, no_results, run, run_steps, succeeded, summary
from workflows import MIXED, jobs, parent, parent_workflow

import cladeweave
from cladeweave import InputError
from cladeweave._base.layout import (
    RESULTS,
    WORK_FOLDER,
    file_state,
    files_behind,
    lock_outdir,
    objection,
)
from cladeweave._front.cli import main

RECORDS = ["logs/read.log", "benchmarks/merge.tsv", "checksums/merge.json"]


def finished():
    run_steps("out", "t")


def failed():
    finished()
    with pytest.raises(ValueError, match="does not exist"):
        run_steps("out", "missing")


def copied_without_hidden_files():
    finished()
    shutil.rmtree(f"out/{WORK_FOLDER}")


def left_by_the_last_release():
    finished()
    for rule in ("merge", "report"):
        os.rename(f"out/checksums/{rule}.json", f"out/{WORK_FOLDER}/{rule}.checksums")


def untouched():
    os.mkdir("out")


@pytest.mark.parametrize(
    "history", [untouched, finished, failed, left_by_the_last_release, copied_without_hidden_files]
)
def test_only_our_own_files_may_be_replaced(files, history):
    files("t", MIXED)
    history()
    assert objection("out", ["t"]) == ""
    for name in [*RESULTS, *RECORDS]:
        path = Path("out", name)
        ours = path.read_bytes() if path.exists() else None
        files(path, "my own\n")
        assert name in objection("out", ["t"])
        path.unlink() if ours is None else path.write_bytes(ours)
    assert objection("out", ["t"]) == ""


def test_a_file_put_among_results_without_their_work_folder_is_kept(files):
    files("t", MIXED)
    copied_without_hidden_files()
    files("out/species.tsv", "mine")
    refused = cli("run", "t", "-o", "out")
    assert refused.returncode == 2
    assert "holds species.tsv, which" in refused.stderr
    assert Path("out/species.tsv").read_text() == "mine"


def test_results_without_checksums_are_refused_and_left_whole(files):
    released = REPOSITORY / "tests/release/0.1.0/results"
    shutil.copytree(released, "out")
    assert cli("run", files("t", MIXED), "-o", "out").returncode == 2
    assert run(["diff", "--recursive", released, "out"]).returncode == 0


def test_a_file_that_appears_during_a_run_is_kept(files):
    rule = (
        "rule slow:\n output: 't'\n shell: 'echo mine > results/names.tsv; echo \"(A,B);\" > t'\n"
    )
    files("Snakefile", parent_workflow({"trees": "t"}, rule))
    os.mkdir("results")
    assert "holds names.tsv" in parent("results/supertree.nwk").stderr
    assert Path("results/names.tsv").read_text() == "mine\n"


def test_write_waits_for_no_run_and_spoils_none(files):
    result = cladeweave.supertree(MIXED)
    with open(lock_outdir("out"), "wb"), pytest.raises(InputError, match="another run is writing"):
        result.write("out")
    assert no_results("out")


def test_write_spares_its_input_from_any_working_directory(files):
    run_steps("out", files("t", MIXED))
    result = cladeweave.supertree("out/supertree.nwk")
    os.chdir("out")
    with pytest.raises(InputError, match="is input, and would be overwritten"):
        result.write(".")


@pytest.mark.parametrize(
    "entry", ["d", "d/", "d/*.nwk", "*/*", "**/*.nwk", "d/**", "link", "[d]/?.*"]
)
def test_build_writes_nothing_that_it_would_read_next_time(files, entry):
    files("d/t.nwk", MIXED)
    os.symlink("d", "link")
    os.mkdir("d/sub")
    for path in ("d/o.nwk", "d/o.txt", "d/.o.nwk", "d/sub/o.nwk", "o.nwk"):
        code = main(["build", entry, "-o", path])
        assert Path(path).exists() == (code == 0)
        files(path, MIXED)
        is_found = any(os.path.samefile(path, found) for found in files_behind(entry))
        assert code == (2 if is_found else 0), path
        os.remove(path)


def test_an_edited_result_is_the_users(files):
    run_steps("out", files("t", "((A,B),C);"))
    files("out/supertree.nwk", "((A,C),B);\n")
    assert "holds supertree.nwk," in objection("out", [])


def test_a_result_cannot_be_input_to_its_own_run(files):
    run_steps("out", files("t", MIXED))
    os.symlink("out/supertree.nwk", "link")
    for path in ("out/supertree.nwk", "link"):
        assert "would be overwritten" in objection("out", [path])


def test_a_failed_run_does_not_make_the_folder_ours(files):
    assert cli("run", files("t", "((A,B"), "-o", ".").returncode == 2
    files("names.tsv", "mine")
    refused = cli("run", files("t", MIXED), "-o", ".")
    assert (refused.returncode, refused.stderr.count("\n")) == (2, 1)
    assert "names.tsv, which cladeweave did not write" in refused.stderr
    assert Path("names.tsv").read_text() == "mine"


def test_input_may_lie_anywhere_in_outdir(files):
    trees = {"a": "((A,B),C);", "benchmarks/b": "((B,C),D);", "logs/solve/c.log": "((C,D),E);"}
    for name, text in trees.items():
        files(name, text)
    words = ["run", "**", "-o", ".", "-v"]
    succeeded(cli(*words))
    assert [file["path"] for file in summary(".")["inputs"]] == list(trees)
    assert jobs(cli(*words)) == []
    first = summary(".")
    succeeded(cli(*words, "--", "--forcerun", "read"))
    assert summary(".") == first
    assert {name: Path(name).read_text() for name in trees} == trees


@pytest.mark.parametrize("entry", ["dump", "dump/nodes.dmp", "dump/names.dmp.gz"])
def test_both_files_of_a_dump_are_watched(files, entry):
    dump = {files(f"dump/{name}", "") for name in ("nodes.dmp", "names.dmp.gz")}
    assert dump <= {path for path in files_behind(entry, "", "out") if file_state(path)}
