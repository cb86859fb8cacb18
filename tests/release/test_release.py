"""Programs and files made for a release keep working. Each folder was written by its release."""

import json
import re
import shutil
import zlib
from pathlib import Path

import pytest
import yaml
from figures import elements, layer
from helpers import REPOSITORY, cli, run_steps, snakemake, succeeded, summary, table
from release_surface import CONFLICT, surface

import cladeweave
from cladeweave._front.cli import main
from cladeweave._solve import strategy
from cladeweave._solve.merge import placing

TREES_IN_INPUT = {"0.1.0": 4, "0.2.0": 5, "0.3.0": 5, "0.3.0-genes": 25}
HERE = Path(__file__).parent
# Under `substitutions`, a tip loses no more to waiting than its own genes show: before and now.
TIPS = {
    "Chimp": ("0.00569684770425", "0.00592949101681"),
    "Human": ("0.00608718834403", "0.00660617947562"),
    "Gorilla": ("0.0068344766951", "0.00725502907671"),
    "Baboon": ("0.00870757308998", "0.00919084187504"),
    "Macaque": ("0.00833196752963", "0.00851390253168"),
    "Orangutan": ("0.0144642395004", "0.0149399241062"),
}
# The cells that the changelog says have changed, by their row's first cell.
CORRECTED = {
    # The third tree lacks the species to contradict the clade.
    ("0.1.0", "rejected.tsv"): {"trees.nwk:2": {"trees_for_contradicting": "trees.nwk:1"}},
    # A polytomy is as old as its oldest split: Hominidae is 15 and not 9.
    ("0.2.0", "clades.tsv"): {"c3": {"length": "285", "age": "15"}, "c4": {"length": "9"}},
    ("0.2.0", "species.tsv"): {ape: {"length": "15"} for ape in ("Bonobo", "Gorilla", "Orangutan")},
    ("0.2.0", "trees.tsv"): {
        "trees.nwk:1": {"rate": "0.7143", "misfit": "0.2857"},  # 6 + 9 against 6 + 15
        "trees.nwk:2": {"rate": "0.6", "misfit": "0.4"},  # 9 against 15
        "trees.nwk:3": {"rate": "1", "misfit": "0"},
        "trees.nwk:4": {"rate": "1", "misfit": "0"},
    },
    # Only the trees that test a clade have a say in its support.
    ("0.3.0", "clades.tsv"): {"c4": {"support": ""}, "c5": {"support": "66.6667"}},
    ("0.3.0-genes", "species.tsv"): {tip: {"length": now} for tip, (_, now) in TIPS.items()},
    # The test of a polytomy is exact.
    ("0.3.0-genes", "clades.tsv"): {
        **{clade: {"polytomy_p": "3.18664e-11"} for clade in ("c2", "c3", "c4")},  # 9 / 3^24
        "c5": {"polytomy_p": "0.937329"},
    },
}
COMPONENTS_APART = (
    "(((Beech:50,Quercus:50):250,Pine:300):0,((Bonobo:15,((Chimp:6,Human:6):3,Gorilla:9):6,"
    "Orangutan:15)Hominidae:14,Macaque:29)Primates:271);\n"
)


@pytest.fixture(params=TREES_IN_INPUT)
def release(request, tmp_path, monkeypatch):
    """The release's folder. The test runs in a copy: a user's folder as the release left it."""
    folder = HERE / request.param
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    # Under ages, 0.3.0 stretched the first split of a component. The rest is compared without that
    # correction, which only a process of its own has.
    monkeypatch.setattr(placing, "with_components_apart", lambda tree, components: tree)
    return folder


def trees_and_settings(release):
    config = yaml.safe_load((release / "config.yaml").read_text())
    del config["outdir"]
    config.pop("input_root", None)
    config.setdefault("placement", "highest")  # the upgrade step that keeps the shapes of 0.2.0
    config["collapse_below"] = 0  # and the one that keeps the untested clades of 0.3.0
    return config.pop("trees"), config


def released_text(release, name):
    """A correction: a polytomy is as old as its oldest split, here 15 and not 9."""
    before = "(Bonobo:9,(Chimp:6,Human:6):3,Gorilla:9,Orangutan:9)Hominidae:291"
    now = "(Bonobo:15,(Chimp:6,Human:6):9,Gorilla:15,Orangutan:15)Hominidae:285"
    text = (release / "results" / name).read_text().replace(before, now)
    text = text.replace(")75:3,Gorilla:9)100:6", ")66.6667:3,Gorilla:9):6")  # support, as above
    for lengths in TIPS.values():
        text = rounded(text).replace(*map(rounded, lengths))
    return text.replace(">75</text>", ">67</text>")


def rounded(text):
    """The last digits of a fitted length depend on the machine's mathematical library."""
    return re.sub(r"\d+\.\d{10,}", lambda number: f"{float(number[0]):.8g}", text)


def rerun(release):
    path, settings = trees_and_settings(release)
    return run_steps(
        "new", path, **{k: value for k, value in settings.items() if value is not None}
    )


def shape(value, path=""):
    """Every key of a JSON value, with its type."""
    found = {f"{path}: {type(value).__name__}"}
    if isinstance(value, dict):
        found.update(*(shape(item, f"{path}.{key}") for key, item in value.items()))
    elif isinstance(value, list):
        found.update(*(shape(item, f"{path}[]") for item in value))
    return found


def test_names_flags_and_config_keys():
    now, lost = surface(REPOSITORY), {}
    for path in HERE.glob("*/surface.json"):
        released = json.loads(path.read_text())
        lost[path.parent.name] = [e for key in released for e in released[key] if e not in now[key]]
    # The changelog gives the settings that bring these back.
    defaults = ['on_conflict defaults to "vote"', 'unrooted defaults to "error"']
    later = sorted([*defaults, 'clade_weights defaults to "none"'])
    assert {release: sorted(own) for release, own in lost.items()} == {
        "0.1.0": defaults,
        "0.2.0": later,
        "0.3.0": later,
    }


def test_keyword_arguments(release):
    path, settings = trees_and_settings(release)
    tree = rounded(released_text(release, "supertree.nwk").strip())
    assert rounded(cladeweave.supertree(trees=path, **settings).newick) == tree
    assert not cladeweave.check(trees=path, **settings)
    trees = cladeweave.read(trees=path, **settings)
    assert len(trees) == TREES_IN_INPUT[release.name]
    later = "ranked" if settings["on_conflict"] == "vote" else settings["on_conflict"]
    assert rounded(str(cladeweave.supertree(trees, on_conflict=later))) == tree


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
    outdir = rerun(release)
    tables = sorted(file.name for file in (release / "results").glob("*.tsv"))
    assert len(tables) >= 6
    for name in tables:
        corrected = CORRECTED.get((release.name, name), {})
        released, now = table(release / "results" / name), table(outdir / name)
        assert len(now) == len(released), name
        for before, row in zip(released, now, strict=True):
            before |= corrected.get(next(iter(before.values())), {})
            cells = [(key, rounded(cell)) for key, cell in row.items()][: len(before)]
            assert cells == [(key, rounded(cell)) for key, cell in before.items()], name
    assert shape(summary(release / "results")) - shape(summary(outdir)) == set()
    assert summary(outdir)["format"] == 1


def shapes(path):
    return re.sub(r":[^,()]+", "", path.read_text())


@pytest.mark.parametrize("release", ["0.3.0", "0.3.0-genes"], indirect=True)
def test_the_last_release_has_the_same_trees_figure_and_summary(release):
    outdir, old = rerun(release), release / "results"
    # The figure is laid out anew, and says the same. It also has a name that the release dropped.
    dropped = {("0.3.0", "taxa"): ["Primates"]}
    figures = Path("released.svg"), outdir / "supertree.svg"
    figures[0].write_text(released_text(release, "supertree.svg"))
    for name in ("names", "taxa", "support", "axis"):
        before, now = (layer(figure, name) for figure in figures)
        assert now == dropped.get((release.name, name), []) + before, name
    for name in ("names", "evidence"):
        before, now = ([e.get("fill") for e in elements(figure, name)] for figure in figures)
        assert now == before, name
    for path in (*old.glob("*.nwk"), old / "supertree.annotated.nex"):
        if path.name == "supertree.resolved.nwk":  # now with given ages; the draws are the same
            assert shapes(outdir / path.name) == shapes(path)
            continue
        assert rounded((outdir / path.name).read_text()) == rounded(
            released_text(release, path.name)
        ), path.name
    before, now = (json.loads(rounded((f / "summary.json").read_text())) for f in (old, outdir))
    before["settings"]["collapse_below"] = 0
    before["notes"] = [note for note in before["notes"] if "collapse_below" not in note]
    assert before.pop("settings").items() <= now["settings"].items()
    del before["version"]
    if before["branch_lengths"]:
        before["branch_lengths"]["nodes"] |= {"fixed": 0, "squeezed": 0}
    for remarks in (before["warnings"], now["warnings"], before["notes"], now["notes"]):
        remarks.sort()  # the changelog says that their order has changed
    assert {key: now[key] for key in before} == before


def keep_checksums_as_released(outdir):
    """Releases 0.2.0 and 0.3.0 had them in the work folder, which is not stored here."""
    sums = {}
    for path in outdir.glob("*.*"):
        sums[path.name] = f"{path.stat().st_size}-{zlib.crc32(path.read_bytes()):08x}"
    (outdir / ".cladeweave").mkdir()
    for rule in ("merge", "report"):
        (outdir / f".cladeweave/{rule}.checksums").write_text(json.dumps(sums))


def test_a_stored_config_and_results_folder_are_brought_up_to_date(release):
    if release.name == "0.1.0":  # it wrote no checksums, so the changelog says to move it away
        Path("results").rename("old")
    else:
        keep_checksums_as_released(Path("results"))
    placement = trees_and_settings(release)[1]["placement"]
    succeeded(
        snakemake(
            "--configfile", "config.yaml", "--config", f"placement={placement}", "collapse_below=0"
        )
    )
    version = summary(release / "results")["version"]
    assert summary("results")["version"] == cladeweave.__version__ != version
    assert f"cladeweave {cladeweave.__version__}" in Path("results/report.html").read_text()
    for path in (release / "results").glob("*.*"):
        assert Path("results", path.name).is_file()
    for name in ("supertree.nwk", "components.nwk"):
        expected = released_text(release, name)
        if (release.name, name) == ("0.3.0", "supertree.nwk"):
            expected = COMPONENTS_APART
        assert rounded(Path("results", name).read_text()) == rounded(expected)
