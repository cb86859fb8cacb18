"""Programs and files made for a release keep working. Each folder was written by its release."""

import json
import shutil
from pathlib import Path

import pytest
import yaml
from helpers import REPOSITORY, cli, run_steps, snakemake, succeeded, summary, table
from release_surface import CONFLICT, surface

import cladeweave
from cladeweave._front.cli import main
from cladeweave._solve import strategy

TREES_IN_INPUT = {"0.1.0": 4, "0.2.0": 5}


@pytest.fixture(params=TREES_IN_INPUT)
def release(request, tmp_path, monkeypatch):
    """The release's folder. The test runs in a copy: a user's folder as the release left it."""
    folder = Path(__file__).parent / request.param
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return folder


def trees_and_settings(release):
    config = yaml.safe_load((release / "config.yaml").read_text())
    del config["outdir"]
    config.pop("input_root", None)
    config["placement"] = "highest"  # a correction: with lengths, they now place the free clades
    return config.pop("trees"), config


def released_text(release, name):
    """A correction: a polytomy is as old as its oldest split, here 15 and not 9."""
    before = "(Bonobo:9,(Chimp:6,Human:6):3,Gorilla:9,Orangutan:9)Hominidae:291"
    now = "(Bonobo:15,(Chimp:6,Human:6):9,Gorilla:15,Orangutan:15)Hominidae:285"
    return (release / "results" / name).read_text().replace(before, now)


def shape(value, path=""):
    """Every key of a JSON value, with its type."""
    found = {f"{path}: {type(value).__name__}"}
    if isinstance(value, dict):
        found.update(*(shape(item, f"{path}.{key}") for key, item in value.items()))
    elif isinstance(value, list):
        found.update(*(shape(item, f"{path}[]") for item in value))
    return found


def test_names_flags_and_config_keys(release):
    released, now = json.loads((release / "surface.json").read_text()), surface(REPOSITORY)
    assert {part: sorted(set(released[part]) - set(now[part])) for part in released} == {
        part: [] for part in released
    }


def test_keyword_arguments(release):
    path, settings = trees_and_settings(release)
    tree = released_text(release, "supertree.nwk").strip()
    assert cladeweave.supertree(trees=path, **settings).newick == tree
    assert not cladeweave.check(trees=path, **settings)
    trees = cladeweave.read(trees=path, **settings)
    assert len(trees) == TREES_IN_INPUT[release.name]
    assert str(cladeweave.supertree(trees, on_conflict="ranked")) == tree


@pytest.mark.parametrize(
    ("words", "text", "code"),
    [
        (["check"], "((A,B),C);", 0),
        (["build"], CONFLICT, 0),
        (["check"], CONFLICT, 1),
        (["build", "--on-conflict", "fail"], CONFLICT, 1),
        (["convert"], "((A,B", 2),
        (["convert", "--no-such-flag"], "((A,B),C);", 2),
    ],
)
def test_exit_codes(words, text, code):
    assert cli(*words, "-", stdin=text).returncode == code


def test_a_failed_self_check_exits_3(files, monkeypatch):
    wrong = strategy.build(cladeweave.read("(A,(B,C));")._collection.forest)
    monkeypatch.setattr(strategy, "build", lambda forest: wrong)
    assert main(["build", files("t", "((A,B),C);")]) == 3


def test_tables_keep_their_columns_and_values_and_the_summary_its_keys_and_types(release):
    path, settings = trees_and_settings(release)
    given = {key: value for key, value in settings.items() if value is not None}
    outdir = run_steps("new", path, **given)
    for name in sorted(file.name for file in (release / "results").glob("*.tsv")):
        released, now = table(release / "results" / name), table(outdir / name)
        assert released, name
        for row in released if release.name == "0.1.0" else []:
            # A correction: the third tree lacks the species to contradict the clade.
            if row.get("trees_for_contradicting") == "trees.nwk:1,trees.nwk:3":
                row["trees_for_contradicting"] = "trees.nwk:1"
        for before, row in zip(released, now, strict=True):
            # These follow from the corrected age, and the tree is compared above.
            before.update(
                (key, row[key]) for key in before.keys() & {"length", "age", "rate", "misfit"}
            )
        width = len(released[0])
        assert [list(row.items())[:width] for row in now] == [list(r.items()) for r in released]
    assert shape(summary(release / "results")) - shape(summary(outdir)) == set()
    assert summary(outdir)["format"] == 1


def test_a_stored_config_and_results_folder_are_brought_up_to_date(release):
    succeeded(snakemake("--configfile", "config.yaml", "--config", "placement=highest"))
    assert summary("results")["version"] == cladeweave.__version__ != release.name
    assert f"cladeweave {cladeweave.__version__}" in Path("results/report.html").read_text()
    for path in (release / "results").glob("*.*"):
        assert Path("results", path.name).is_file()
    for name in ("supertree.nwk", "components.nwk"):
        assert Path("results", name).read_text() == released_text(release, name)
