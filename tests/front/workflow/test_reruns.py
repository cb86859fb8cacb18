"""The real workflow, run again after changes and faults."""

import fcntl
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import families
import pytest
from helpers import CLI, cli, no_results, results, run_steps, snakemake, succeeded, summary
from workflows import MIXED, jobs


def test_only_what_changed_is_solved_again(files):
    def again():
        return jobs(cli("run", "in", "-o", "in/out", "-v"))  # outdir lies inside the input folder

    files("in/a", "((A,B),C);")
    files("in/x", "((W,Y),Z);")
    assert again().count("solve") == 2
    assert again() == []
    files("in/a", "((A,C),B);")
    assert again().count("solve") == 1
    assert Path("in/out/supertree.nwk").read_text() == "((A,C),B,(W,Y),Z);\n"
    files("in/b", "((A,C),D);")  # shifts the numbers of later trees and species
    assert again().count("solve") == 1
    assert (summary("in/out")["trees"], summary("in/out")["warnings"]) == (3, [])
    os.remove("in/x")
    assert again() == ["read", "split", "merge", "report", "all"]
    assert Path("in/out/supertree.nwk").read_text() == "((A,C),B,D);\n"


def test_a_change_reruns_the_stages_that_it_affects_and_no_others(files):
    def stages(*settings, **options):
        return jobs(snakemake("--config", "trees=t", "synonyms=s", *settings, **options))[:-1]

    everything = ["read", "split", "solve", "merge", "report"]
    files("t", "((A,B)50,C); ((A,C),B); ((A,C),B);")
    files("s", "A,P")
    assert stages() == everything
    assert stages("on_conflict=ranked") == everything
    assert Path("results/supertree.nwk").read_text() == "((B,P),C);\n"
    assert summary("results")["settings"]["on_conflict"] == "ranked"
    assert stages("on_conflict=coalescent", "--dry-run")[:2] == ["read", "split"]
    assert stages("on_conflict=ranked") == []

    before = os.stat("s")
    files("s", "A,Q")
    os.utime("s", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert stages() == everything
    assert Path("results/supertree.nwk").read_text() == "(B,(C,Q));\n"

    metadata = "Metadata-Version: 2.1\nName: cladeweave\nVersion: 9\n"
    files("new/cladeweave-9.dist-info/METADATA", metadata)
    files("new/sitecustomize.py", "import cladeweave._front.workflow.steps as s; s.VERSION = '9'")
    assert stages(env={"PYTHONPATH": os.path.abspath("new")}) == everything


@pytest.mark.parametrize(
    ("text", "options", "code", "message"),
    [
        ("((A,B", [], 2, "t, tree 1, line 1"),
        (MIXED, ["--on-conflict", "fail"], 1, "t:1 puts A closer to B"),
    ],
)
def test_a_failed_run_leaves_no_earlier_result(files, text, options, code, message):
    run_steps("results", files("t", MIXED))
    process = cli("run", files("t", text), *options)
    assert process.returncode == code
    assert message in process.stderr[process.stderr.index("error: ") :]
    assert len(process.stderr.splitlines()) <= 10
    assert no_results("results")


def test_results_are_the_same_bytes_for_any_cores_hash_seed_and_locale(files):
    files("té", MIXED + families.generate("studies+noise", 8000) + "((a,b),q); ((Q,a),b);")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    succeeded(cli("run", ".", "-o", "one", "--cores", "1", env={"PYTHONHASHSEED": "1", **plain}))
    succeeded(
        snakemake(
            "--config", "trees=.", "outdir=many", env={"PYTHONHASHSEED": "2", "LC_ALL": "C.UTF-8"}
        )
    )
    assert results("one") == results("many")


@pytest.mark.parametrize("stage", ["read", "split", "solve", "merge", "report"])
def test_a_killed_run_resumes_by_itself(files, stage):
    files("t", MIXED)
    command = [*CLI, "run", "t", "-o", "out", "--cores", "1"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True) as process:
        while not list(
            Path("out/logs").glob("solve/*.log" if stage == "solve" else f"{stage}.log")
        ):
            assert process.poll() is None
            time.sleep(0.002)
        os.killpg(process.pid, signal.SIGKILL)
    with open("out/.cladeweave/lock") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # free once the last process is gone
    succeeded(cli(*command[len(CLI) :]))
    assert results("out") == results(run_steps("reference", ["t"]))


def test_a_second_run_in_the_same_outdir_is_refused(files):
    os.mkfifo("slow")
    with subprocess.Popen([*CLI, "run", "slow"], stderr=subprocess.DEVNULL) as first:
        with open("slow", "w") as pipe:  # opens once the first run is reading
            files("t", "(X,Y);")
            for second in (cli("run", "t"), snakemake("--config", "trees=t")):
                assert second.returncode != 0
                assert "another run is writing to results" in second.stderr
            pipe.write("((A,B),C);")
        assert first.wait() == 0
    assert Path("results/supertree.nwk").read_text() == "((A,B),C);\n"


def test_a_disk_that_fills_gives_a_clear_error_and_no_partial_files(files):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    # The tables are far larger than the input, so the run fails as it writes them.
    files("t" * 200, families.generate("genes+noise", 3000))
    process = cli("run", "t" * 200, preexec_fn=small_disk)
    assert process.returncode == 2
    assert "cannot write to" in process.stderr
    assert "Traceback" not in process.stderr
    assert no_results("results")
    assert not list(Path("results/.cladeweave/staging").iterdir())


def test_an_outdir_that_cannot_be_written(files):
    files("t", MIXED)
    for process in (
        cli("run", "t", "-o", "t/out"),
        snakemake("--config", "trees=t", "outdir=t/out"),
    ):
        assert process.returncode != 0
        assert "cannot write to t/out" in process.stderr
        assert "Traceback" not in process.stderr
