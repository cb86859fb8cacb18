"""Whatever happened before, a result is that of a clean run on today's input, or the run fails."""

import os
import random
import shutil
from pathlib import Path

import pytest
from helpers import cli, run_steps, snakemake
from workflows import NO_SHARED_DISK, jobs, parent, parent_workflow

from cladeweave import CladeweaveError
from cladeweave._base.layout import RESULTS

DAMAGED = "((A,"
COPY = 'rule copy:\n input: "out/{name}"\n output: "copies/{name}"\n shell: "cp {input} {output}"'
CHOICES = {
    "on_conflict": ["vote", "ranked", "fail"],
    "min_support": [0, 70],
    "synonyms": [None, "synonyms.csv"],
}


class Project:
    """A user's folder, and the things that they do to it."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.settings = {key: values[0] for key, values in CHOICES.items()}
        self.listed = None
        self.changes = []
        os.mkdir("in")
        self.edit_table()
        for _ in range(3):
            self.add()

    def change(self):
        """Each kind comes once before any comes again."""
        self.changes = self.changes or [
            self.edit, self.swap, self.rename, self.add, self.remove, self.reorder, self.edit_table,
            self.set_one, self.set_one, self.damage, self.forget,
        ]  # fmt: skip
        chosen = self.changes.pop(self.random.randrange(len(self.changes)))
        chosen()
        return chosen.__name__

    def files(self):
        return sorted(Path("in").iterdir())

    def tree(self):
        """Always of one length, so that a file's size tells nothing."""
        a, b, c, d = self.random.sample(self.random.choice(["ABCD", "ABCD", "WXYZ"]), 4)
        return f"((({a},{b}){self.random.choice([50, 90])},{c})90,{d});"

    def new_name(self):
        return Path(f"in/{self.random.randrange(10**6)}.nwk")

    def edit(self):
        file = self.random.choice(self.files())
        before = file.stat()
        file.write_text(self.tree())
        os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))

    def swap(self):
        one, other = self.random.sample(self.files(), 2)
        one.rename("aside")
        other.rename(one)
        os.rename("aside", other)

    def rename(self):
        self.listed = None
        self.random.choice(self.files()).rename(self.new_name())

    def add(self):
        self.listed = None
        (file := self.new_name()).write_text(self.tree())
        os.utime(file, (1e9, 1e9))

    def remove(self):
        if len(self.files()) < 3:
            self.add()
        self.random.choice(self.files()).unlink()  # if it is listed, runs must fail

    def reorder(self):
        self.listed = [str(file) for file in self.random.sample(self.files(), len(self.files()))]

    def edit_table(self):
        self.settings["synonyms"] = "synonyms.csv"
        Path("synonyms.csv").write_text(f"A,P{self.random.randrange(100, 999)}\n")

    def set_one(self):
        key = self.random.choice(list(CHOICES))
        self.settings[key] = self.random.choice(
            [v for v in CHOICES[key] if v != self.settings[key]]
        )

    def damage(self):
        self.random.choice(self.files()).write_text(DAMAGED)

    def mend(self):
        for file in self.files():
            if file.read_text() == DAMAGED:
                file.write_text(self.tree())

    def forget(self):
        """With nothing to go by, Snakemake's own triggers are off."""
        shutil.rmtree(".snakemake", ignore_errors=True)
        self.set_one()

    def config(self):
        given = {key: value for key, value in self.settings.items() if value}
        return {"trees": self.listed or "in", **given}


def clean_result(config, name):
    shutil.rmtree("clean", ignore_errors=True)
    try:
        return (run_steps("clean", **config) / name).read_bytes()
    except CladeweaveError as error:
        return error


def ask_directly(config, name, *options):
    words = [f"{key}={value}" for key, value in {**config, "outdir": "out"}.items()]
    return snakemake(f"out/{name}", *options, "--config", *words), f"out/{name}"


def ask_either_launcher(config, name):
    if name not in ("report.html", "summary.json"):
        return ask_directly(config, name)
    trees = config["trees"] if isinstance(config["trees"], list) else [config["trees"]]
    options = [f"--{k.replace('_', '-')}={v}" for k, v in config.items() if k != "trees"]
    return cli("run", *trees, *options, "-o", "out", "-v"), f"out/{name}"


def ask_through_a_parent(config, name):
    Path("Snakefile").write_text(parent_workflow({**config, "outdir": "out"}, COPY))
    return parent(f"copies/{name}"), f"copies/{name}"


def ask_through_storage(config, name):
    return ask_directly(config, name, *NO_SHARED_DISK)


# For a longer search: CLADEWEAVE_TEST_SEEDS=20 pytest tests/workflow/test_staleness.py
@pytest.mark.parametrize("seed", range(int(os.environ.get("CLADEWEAVE_TEST_SEEDS", 1))))
@pytest.mark.parametrize(
    ("ask", "steps"),
    [(ask_either_launcher, 11), (ask_through_a_parent, 6), (ask_through_storage, 4)],
)
def test_any_sequence_of_changes(tmp_path, monkeypatch, ask, steps, seed):
    monkeypatch.chdir(tmp_path)
    project, history = Project(f"{ask.__name__} {seed}"), []
    for step in range(steps + 1):
        if step:
            history.append(project.change())
        usual = ["supertree.nwk", "summary.json", "report.html"]
        name = project.random.choice(project.random.choice([usual, usual, list(RESULTS)]))
        process, path = ask(project.config(), name)
        expected = clean_result(project.config(), name)
        if isinstance(expected, CladeweaveError):
            assert process.returncode != 0, history
            assert str(expected) in process.stderr, history
            assert ask(project.config(), name)[0].returncode != 0, history
        else:
            assert process.returncode == 0, (history, process.stderr)
            assert Path(path).read_bytes() == expected, (history, name)
            if step % 6 == 0:
                assert jobs(ask(project.config(), name)[0]) == [], history
        project.mend()


@pytest.mark.parametrize("target", ["supertree.nwk", "components.nwk"])
def test_a_single_target_after_an_edit(files, target):
    for tree in ("((A,B),C);\n", "((A,C),B);\n"):
        files("t", tree)
        process, path = ask_directly({"trees": "t"}, target)
        assert (process.returncode, Path(path).read_text()) == (0, tree)
