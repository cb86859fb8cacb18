"""The real workflow: entry points, errors and other people's set-ups."""

import os
import shutil
from pathlib import Path
from random import Random

import naive
import pytest
import zoo
from helpers import CLI, REPOSITORY, SNAKEMAKE, cli, no_results, run, snakemake, succeeded, summary
from workflows import jobs

import cladeweave
from cladeweave._front.workflow.narration import STAGES
from cladeweave._solve.batches import FEW_JOBS


@pytest.mark.parametrize("snakefile", ["Snakefile", "workflow/Snakefile"])
def test_the_bundled_example(tmp_path, snakefile):
    process = succeeded(snakemake(snakefile=snakefile, cwd=tmp_path))
    written = (tmp_path / "results/supertree.nwk").read_text()
    assert written == cladeweave.supertree(REPOSITORY / "resources/example").newick + "\n"
    assert {"Homo_sapiens", "Pan_paniscus", "Pan_troglodytes"} in naive.clades(written)
    found = summary(tmp_path / "results")
    assert (found["components"], found["conflicts"][0]["trees"]) == (
        3,
        ["mammals.nwk:1", "mammals.nwk:2"],
    )
    assert "The 9 trees are incompatible" in process.stderr
    assert f"Report: {tmp_path}/results/report.html" in process.stderr
    for step in ("read", "split", "merge", "report"):
        assert (tmp_path / f"results/logs/{step}.log").exists()
        assert (tmp_path / f"results/benchmarks/{step}.tsv").exists()
    if snakefile == "Snakefile":
        succeeded(snakemake("--report", "all.html", cwd=tmp_path))
        assert "Evidence" in (tmp_path / "all.html").read_text()


def test_run_needs_no_path_leaves_nothing_elsewhere_and_passes_arguments_on(files):
    files("t.nwk", "((A,B),C);")
    dry = succeeded(
        cli("run", "t.nwk", "-o", "out", "--", "--dry-run", env={"PATH": "/usr/bin:/bin"})
    )
    assert "dry-run" in dry.stdout + dry.stderr
    assert not Path("out/supertree.nwk").exists()
    succeeded(cli("run", "t.nwk", "-o", "out", "--cores", "2", env={"PATH": "/usr/bin:/bin"}))
    assert Path("out/supertree.nwk").read_text() == "((A,B),C);\n"
    assert sorted(path.name for path in Path().iterdir()) == ["out", "t.nwk"]


@pytest.mark.parametrize(
    ("setting", "complaint"),
    [
        ("trees=cut.nwk", "cut.nwk, tree 2, line 2, column 4"),
        ("trees=missing.nwk", "missing.nwk does not exist"),
        ("on_conflit=vote", "Did you mean 'on_conflict'"),
        ("on_conflict=rank", "Did you mean 'ranked'"),
        ("min_support=170", "from 0 to 100"),
        ("label_pattern=(", "not a regular expression"),
    ],
)
def test_errors_reach_the_terminal(files, setting, complaint):
    files("cut.nwk", "((A,B),C);\n((A")
    process = snakemake("--config", setting)
    assert process.returncode != 0
    assert complaint in process.stderr + process.stdout
    assert "Traceback" not in process.stderr + process.stdout
    assert no_results("results")


def test_config_values_are_taken_as_typed(files):
    trees = f"trees=[{files('1', '(A,B,(C,007));')},{files('2', '(a,B,007);')}]"
    succeeded(snakemake("--config", trees, "outgroup=007", "outdir=1_0", "exact_names=true"))
    assert Path("1_0/supertree.nwk").read_text() == "(007,((A,B),C,a));\n"


@pytest.mark.parametrize("launcher", ["run", "snakemake"])
def test_paths_with_spaces_braces_quotes_and_accents(files, launcher):
    odd = "é {a} {{b}} 'c' \"d\" $e <f>"
    files(f"in {odd}/t {odd}.nwk", "((A,B),C);")
    if launcher == "run":
        succeeded(cli("run", f"in {odd}", "-o", f"out {odd}"))
    else:
        succeeded(snakemake("--config", f"trees=in {odd}", f"outdir=out {odd}"))
    assert Path(f"out {odd}/supertree.nwk").read_text() == "((A,B),C);\n"
    assert summary(f"out {odd}")["inputs"][0]["path"] == f"in {odd}/t {odd}.nwk"


def test_jobs_and_their_inputs_do_not_grow_with_the_files(files):
    for i in range(1500):
        files(f"{'d' * 200}/g{i}", f"((a{i},b{i}),c{i});")
    process = succeeded(cli("run", "d" * 200, "--cores", "16", "-v"))
    assert summary("results")["components"] == 1500
    assert process.stderr.count("rule solve:") == FEW_JOBS
    assert max(map(len, process.stderr.splitlines())) < 3000


def test_a_run_is_quiet_and_needs_no_home(files):
    files("t", "((A,B),C);")
    os.utime("t", (4e9, 4e9))  # as from a machine with a wrong clock
    homeless = {"HOME": os.path.abspath("t/home"), "XDG_CACHE_HOME": ""}
    for _ in ("run", "up to date"):
        process = succeeded(cli("run", "t", env=homeless))
        said = [line for line in process.stderr.splitlines() if line not in STAGES.values()]
        assert (process.stdout, len(said)) == ("", 4)
        assert said[1].startswith("A single tree is always compatible")
        assert said[3] == f"Report: {os.path.abspath('results/report.html')}"
    assert "Nothing to be done" in Path("results/.cladeweave/snakemake.log").read_text()


def test_a_user_whom_the_system_does_not_know_can_run_it(files):
    """As in a container that is started with a number for its user."""
    unknown = ["unshare", "--map-user=54321", "env", "-i", f"PATH={os.environ['PATH']}"]
    if not shutil.which("unshare") or run([*unknown, "true"]).returncode:
        pytest.skip("user namespaces are not available")
    succeeded(run([*unknown, *CLI, "run", files("t", "((A,B),C);")]))
    assert sorted(os.listdir()) == ["results", "t"]


def test_many_warnings_do_not_push_the_verdict_out_of_sight(files):
    files("in/t", "((A,B),C);")
    for number in range(30):
        files(f"in/{number}/t", "")
    said = succeeded(cli("run", "in")).stderr.splitlines()
    assert len(said) <= 20
    assert said[-5] == "More warnings or notes are in the report and summary.json."


def test_a_failure_of_snakemake_itself_ends_with_our_message(files):
    process = cli("run", files("t", "((A,B),C);"), "--", "no_such_target")
    assert process.returncode == 2
    assert process.stderr.splitlines()[-1].startswith("error: the run did not finish")


def test_the_workflow_parses_without_importing_the_package(files):
    files("blocker/cladeweave/__init__.py", "raise ImportError('imported while parsing')")
    process = succeeded(
        snakemake("--lint", snakefile="workflow/Snakefile", env={"PYTHONPATH": "blocker"})
    )
    assert "good condition" in process.stdout + process.stderr


def test_what_the_workflow_repeats_agrees_with_the_package():
    version = cladeweave.__version__
    for path in (
        "envs/cladeweave.yaml",
        "galaxy/cladeweave.xml",
        "CITATION.cff",
    ):
        assert version in (REPOSITORY / path).read_text(), path


def test_jobs_on_a_cluster_ask_for_cores_though_none_were_granted(files):
    pytest.importorskip("snakemake_executor_plugin_cluster_generic")
    files("t", "((A,B),C);\n" * 600_000)
    profile = (REPOSITORY / "profiles/slurm/config.yaml").read_text()
    files("profile/config.yaml", profile.replace("executor: slurm", "executor: cluster-generic"))
    submit = ["--cluster-generic-submit-cmd", "echo {threads} > asked; false", "--retries", "0"]
    words = ["-s", REPOSITORY / "Snakefile", "--profile", "profile", *submit]
    run([*SNAKEMAKE, *words, "--config", "trees=t"])
    assert Path("asked").read_text() == "4\n"


def test_a_large_component_is_solved_in_parts(files):
    rng, names = Random(1), [f"s{number}" for number in range(40)]
    model = zoo.random_tree(rng, names, polytomy=0)
    genes = files("genes.nwk", naive.newick([zoo.with_swap(rng, model) for _ in range(20)]) * 500)
    words = ["--config", f"trees={genes}", "on_conflict=coalescent", "outdir=out"]
    ran = jobs(snakemake(*words))
    assert ran == [
        "read",
        "split",
        "start",
        *["solve_part"] * 2,
        "solve",
        "merge",
        "report",
        "results",
    ]
    built = succeeded(cli("build", genes, "--on-conflict", "coalescent")).stdout
    assert Path("out/supertree.nwk").read_text() == built
    assert jobs(snakemake(*words, "collapse_below=2")) == ["merge", "report", "results"]
