"""An edited result, an edited input and an interrupt each disturb no more than they must."""

import os
import signal
import subprocess
from pathlib import Path

from helpers import CLI, REPOSITORY, SNAKEMAKE, run, snakemake, succeeded
from workflows import MIXED, parent, parent_workflow

OTHER_RULE = "rule other:\n output: 'other'\n shell: 'touch {output}'\n"


def test_an_edited_result_stops_only_the_job_that_would_overwrite_it(files):
    files("Snakefile", parent_workflow({"trees": files("t", MIXED)}, OTHER_RULE))
    succeeded(parent("tree_all"))
    files("results/supertree.nwk", "mine")
    for words in (["other"], ["--unlock"], ["tree_all", "--report", "all.html"]):
        succeeded(parent(*words))
    files("t", "((A,B),C);")
    refused = parent("tree_all")
    assert refused.returncode != 0
    assert "holds supertree.nwk, which cladeweave did not write" in refused.stderr
    assert Path("results/supertree.nwk").read_text() == "mine"


def test_parsing_writes_nothing(files):
    succeeded(snakemake("--list-rules", "--config", "outdir={odd}"))
    assert not [*Path().glob(".snakemake/cladeweave*"), *Path().glob(".snakemake/outdir*")]
    assert not Path("{odd}").exists()


def test_input_that_changes_during_a_run_draws_a_warning(files):
    edit = "rule edit:\n input: 'results/supertree.nwk'\n shell: 'echo >> t'\n"
    files("Snakefile", parent_workflow({"trees": files("t", MIXED)}, edit))
    assert "warning: t changed during the run" in succeeded(parent("edit")).stderr


def test_ctrl_c_ends_a_run_with_one_sentence(files):
    os.mkfifo("t")  # the job waits here until it is interrupted
    with (
        subprocess.Popen(
            [*CLI, "run", "t"],
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
            # A shell starts a background job with this signal ignored, and children inherit that.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
        open("t", "w"),
    ):
        os.killpg(process.pid, signal.SIGINT)
        said = process.communicate(timeout=120)[1]
    assert process.returncode == -signal.SIGINT
    assert "interrupted" in said.splitlines()[-1]
    assert "Error" not in said


def test_a_workflow_from_github_installs_from_there(files, tmp_path):
    """Git redirects the address to a local repository."""
    source, address = tmp_path / "source", "https://github.com/lab/cladeweave"
    source.mkdir()
    parts = ["workflow", "config", "envs", "scripts", "src/cladeweave/_base"]
    succeeded(run(["cp", "-r", "--parents", *parts, source], cwd=REPOSITORY))
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "-m", "test"], ["tag", "v1"]):
        succeeded(run([*git, *words], cwd=source))
    files(
        "Snakefile",
        "module tree:\n snakefile: github('lab/cladeweave', path='workflow/Snakefile', tag='v1')\n"
        " config: {}\nuse rule * from tree as tree_*\n"
        "import os\nprint(os.environ['CLADEWEAVE_SOURCE'])\n",
    )
    redirect = {
        "GIT_CONFIG_COUNT": "1",
        "GIT_CONFIG_KEY_0": f"url.{source}.insteadOf",
        "GIT_CONFIG_VALUE_0": address,
        "XDG_CACHE_HOME": str(tmp_path / "cache"),
    }
    process = succeeded(run([*SNAKEMAKE, "--list-rules"], env=redirect))
    assert f"git+{address}@v1" in process.stdout.splitlines()
