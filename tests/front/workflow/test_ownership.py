"""A user's file is never overwritten, and an input never dropped."""

import os
import shutil
from pathlib import Path

import pytest
from helpers import REPOSITORY, cli, run_steps, succeeded, summary
from workflows import MIXED, jobs

from cladeweave._base.layout import RESULT_FILES, WORK_FOLDER, file_state, files_behind, objection

RELEASED = REPOSITORY / "tests/release/0.1.0/results"
NEW_RESULTS = [name for name in RESULT_FILES if not (RELEASED / name).exists()]
RECORDS = ["logs/read.log", "benchmarks/merge.tsv"]


def finished():
    run_steps("out", "t")


def failed():
    finished()
    with pytest.raises(ValueError, match="does not exist"):
        run_steps("out", "missing")


def copied_without_hidden_files():
    finished()
    shutil.rmtree(f"out/{WORK_FOLDER}")


def released():
    shutil.copytree(RELEASED, "out")


def untouched():
    os.mkdir("out")


@pytest.mark.parametrize(
    "history", [untouched, finished, failed, released, copied_without_hidden_files]
)
def test_only_our_own_files_may_be_replaced(files, history):
    files("t", MIXED)
    history()
    assert objection("out", ["t"]) == ""
    # Without checksums, only the beginning of a released file tells it from another.
    unknowable = {
        released: ["supertree.nwk", "components.nwk"],
        copied_without_hidden_files: ["supertree.nwk", "components.nwk", *NEW_RESULTS],
    }
    names = [name for name in RESULT_FILES if name not in unknowable.get(history, ())]
    for name in [*names, *RECORDS]:
        path = Path("out", name)
        ours = path.read_bytes() if path.exists() else None
        files(path, "my own\n")
        assert name in objection("out", ["t"])
        path.unlink() if ours is None else path.write_bytes(ours)
    assert objection("out", ["t"]) == ""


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
