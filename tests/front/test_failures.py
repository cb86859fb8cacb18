"""However a command fails, it says why, and its exit code never claims an incompatibility."""

import os
import resource
from pathlib import Path

import pytest
from helpers import CLI, cli, run, succeeded

from cladeweave._base import cores
from cladeweave._front import stages
from cladeweave._front.cli import main

DATED = "((A:1,B:1):1,C:2); ((A:1,B:1):2,D:3);"


def test_anything_unexpected_exits_3(files, monkeypatch, capsys):
    monkeypatch.setattr(stages, "solve", lambda *_: [][0])
    assert main(["check", files("t", DATED)]) == 3
    assert "unexpected IndexError" in capsys.readouterr().err


@pytest.mark.parametrize(("closed", "complaint"), [(">&-", "output"), ("<&-", "input")])
def test_a_closed_stream_exits_2(closed, complaint):
    process = run(["sh", "-c", f'"$@" {closed}', "sh", *CLI, "build", "-"], stdin=DATED)
    assert process.returncode == 2
    assert process.stderr.startswith(f"error: standard {complaint} is closed")


@pytest.mark.parametrize("megabytes", [100, 130, 160, 190, 220, 250])
def test_numerical_libraries_under_a_memory_cap_load_or_exit_2(megabytes):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))

    process = cli("build", "-", "--branch-lengths", "distances", stdin=DATED, preexec_fn=cap)
    if process.returncode == 0 and megabytes > 100:
        assert process.stdout.startswith("((A:1,B:1)") or process.stdout.startswith("(((A:1,B:1)")
    else:
        assert (process.returncode, process.stdout) == (2, "")
        assert "memory" in process.stderr.splitlines()[-1]
        assert "Traceback" not in process.stderr


def test_input_that_changes_during_a_command_draws_a_warning(files, monkeypatch, capsys):
    merge = stages.merge
    monkeypatch.setattr(stages, "merge", lambda *given: files("t", "(X,Y);") and merge(*given))
    assert main(["build", files("t", DATED)]) == 0
    assert "warning: t changed during the run" in capsys.readouterr().err


def test_the_cores_that_slurm_grants_are_the_limit(monkeypatch):
    monkeypatch.setattr(cores, "_limit", 0)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64))
    for granted, expected in (("4", 4), ("100", 64), ("", 64), ("4(x2)", 64)):
        monkeypatch.setenv("SLURM_CPUS_PER_TASK", granted)
        assert cores.available() == expected


def test_output_to_a_file_is_whole_or_absent_and_spares_the_input(files):
    files("t", "((A,B),C);")
    for command in ("build", "convert"):
        assert succeeded(cli(command, "t", "-o", command)).stdout == ""
        assert Path(command).read_text() == "((A,B),C);\n"
    assert cli("build", files("cut", "((A,"), "-o", "build").returncode == 2
    assert Path("build").read_text() == "((A,B),C);\n"
    for path, complaint in (("t", "is input"), ("no/file", "not a writable"), (".", "no file")):
        process = cli("build", "t", "-o", path)
        assert (process.returncode, complaint in process.stderr) == (2, True)
    assert sorted(os.listdir()) == ["build", "convert", "cut", "t"]


def test_help_shows_by_topic_only_the_options_that_a_command_uses():
    build, check = (succeeded(cli(command, "--help")).stdout for command in ("build", "check"))
    assert build.index("rooting:") < build.index("--outgroup") < build.index("names:")
    assert "--branch-lengths" in build
    assert "--branch-lengths" not in check
    succeeded(cli("check", "-", "--branch-lengths", "ages", stdin=DATED))
