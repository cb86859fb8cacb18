"""The command line and the library."""

import doctest
import io
import os
import pty
import sys
from pathlib import Path

import pytest
from Bio import Phylo
from helpers import CLI, cli, run

import cladeweave
from cladeweave._base import progress
from cladeweave._front import api

CONFLICT = "((A,B),C); ((A,C),B); ((A,B),C);"


@pytest.mark.parametrize(
    ("words", "text", "code", "output"),
    [
        (["check"], "((A,B),C);", 0, "compatible\n"),
        (
            ["check"], CONFLICT, 1,
            "incompatible\ncomponent 1: stdin:1 puts A closer to B than to C; "
            "stdin:2 puts A closer to C than to B.\n",
        ),
        (["build"], CONFLICT, 0, "((A,B),C);\n"),
        (["build", "--on-conflict", "fail"], CONFLICT, 1, ""),
        (["convert", "--min-support=70"], "((é:1,B)60,C); (D);", 0, "(é,B,C);\n(D);\n"),
    ],
)  # fmt: skip
def test_commands(words, text, code, output):
    process = cli(
        *words, "-", stdin=text, env={"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    )
    assert (process.returncode, process.stdout) == (code, output)
    assert ("puts A closer to B" in process.stderr) == (words[0] == "build")


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ([], "name a command"),
        (["chek", "-"], "Did you mean 'check'"),
        (["check"], "TREES"),
        (["check", "missing.nwk"], "missing.nwk does not exist"),
        (["build", "-"], "stdin, tree 1, line 1, column 4"),
        (["build", "-", "--on-conflit", "vote"], "Did you mean '--on-conflict'"),
        (["build", "-", "--on-conflict", "rank"], "Did you mean 'ranked'"),
        (["build", "-", "--min-support", "high"], "0 to 100"),
        (["build", "-", "--label-pattern", "("], "not a regular expression"),
        (["build", "-", "--label-pattern", "a"], "no group"),
        (["build", "-", "--encoding", "klingon"], "unknown"),
        (["run", "-"], "standard input"),
        (["run", "x", "--cores", "0"], "--cores"),
    ],
)
def test_bad_usage_exits_2_with_a_message(tmp_path, words, complaint):
    process = cli(*words, stdin="((A", cwd=tmp_path)
    assert (process.returncode, process.stdout) == (2, "")
    assert complaint in process.stderr
    assert "Traceback" not in process.stderr


def test_warnings_go_to_standard_error_and_options_may_stand_anywhere(files):
    process = cli("build", files("a", "title\n((A,B),C);"), "--exact-names", files("b", "(A,a);"))
    assert process.stdout == "((A,B),C,a);\n"
    assert process.stderr.startswith("warning: a: ignored 1 line")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")
def test_a_full_disk_is_an_error():
    process = run(["sh", "-c", '"$@" > /dev/full', "sh", *CLI, "build", "-"], stdin="(A,B);")
    assert process.returncode == 2
    assert (
        process.stderr == "error: cannot write the output: No space left on device. "
        "Free some space or write elsewhere.\n"
    )


@pytest.mark.parametrize("command", ["check", "build"])
def test_neither_snakemake_nor_biopython_is_imported(command):
    process = run(
        [sys.executable, "-X", "importtime", "-m", "cladeweave", command, "-"], stdin=CONFLICT
    )
    imported = {line.split("|")[-1].strip().split(".")[0] for line in process.stderr.splitlines()}
    assert "cladeweave" in imported
    assert not imported & {"snakemake", "Bio", "jinja2", "numpy"}


def test_the_slow_path_announces_itself(source_only):
    slow = cli("check", "-", stdin="(A,B);", env={"PYTHONPATH": str(source_only)})
    assert (slow.stdout, slow.stderr.count("uncompiled")) == ("compatible\n", 1)
    assert cli("check", "-", stdin="(A,B);").stderr == ""


def test_progress_shows_on_a_terminal_only(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_next_due", None)
    progress.enable()
    cladeweave.supertree(CONFLICT)
    assert capsys.readouterr().err == ""
    screen, terminal = pty.openpty()
    with open(terminal, "w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        progress.enable()
        progress.report("trying clades", 5, 2000)
        stream.flush()
        assert os.read(screen, 100).strip() == b"trying clades: 5 of 2,000"
    os.close(screen)


def test_the_library_takes_paths_text_streams_and_biophylo_trees(files):
    bio = Phylo.read(io.StringIO("((('Homo sapiens':1,C)40,D)90,E);"), "newick")
    entries = [Path(files("t", "((A,B),C);")), "((A,B),D);", io.BytesIO(b"(A,F);"), bio]
    trees = cladeweave.read(entries, min_support=50)
    assert trees.ids == ["t:1", "input:1", "input:2", "input:3"]
    assert trees.newick.endswith("((Homo_sapiens,C,D),E);\n")
    assert cladeweave.check(trees)
    assert [tree.name for tree in trees.to_biophylo()] == trees.ids
    result = cladeweave.supertree(
        Phylo.parse(io.StringIO("((A,B),C);\n((B,C),D);"), "newick")
    ).to_biophylo()
    assert result.rooted
    assert [leaf.name for leaf in result.common_ancestor("A", "C").get_terminals()] == [
        "A",
        "B",
        "C",
    ]


def test_deep_biophylo_trees_pass_both_ways():
    text = "(" * 5000 + "a" + "".join(f",b{i:04})" for i in range(5000)) + ";"
    assert cladeweave.supertree(cladeweave.supertree(text).to_biophylo()).newick == text


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: cladeweave.read("(A,B);", outgrop="A"), "Did you mean 'outgroup'"),
        (lambda: cladeweave.read([]), "no trees"),
        (lambda: cladeweave.read(""), "empty"),
        (lambda: cladeweave.read(7), "int"),
        (lambda: cladeweave.check(cladeweave.read("(A,B);"), outgroup="A"), "to read"),
    ],
)
def test_library_misuse(call, complaint):
    with pytest.raises(cladeweave.InputError, match=complaint):
        call()


def test_docstring_examples():
    outcome = doctest.testmod(api)
    assert outcome.attempted > outcome.failed == 0
