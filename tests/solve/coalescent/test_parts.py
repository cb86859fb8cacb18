"""One component in several jobs or on several cores gives the bytes of one job on one core."""

import json
import threading
from pathlib import Path

import pytest
from gene_simulation import Family, simulate
from helpers import results, run_steps

from cladeweave import InputError
from cladeweave._base import cores, parallel
from cladeweave._evidence import evidence
from cladeweave._front.workflow import steps
from cladeweave._prepare.roots import search as root_search
from cladeweave._quartets import limits, support, tally
from cladeweave._solve.policies.coalescent import climb, distances, policy

SETTINGS = [
    {},
    {"ignore_roots": True},
    {"outgroup": "OUT", "clade_weights": "length"},
    {"outgroup": "OUT", "quartet_weights": "equal"},
    {"ignore_roots": True, "quartet_weights": "equal", "branch_lengths": "substitutions"},
]


@pytest.fixture
def genes(files):
    return files("genes.nwk", simulate(Family(60, 25, 1, missing=0.3), 1)[0])


def run(outdir, genes, **settings):
    return results(run_steps(outdir, genes, on_conflict="coalescent", **settings))


def batches(outdir):
    return list(json.loads(Path(outdir, ".cladeweave", "plan").read_bytes()))


@pytest.mark.parametrize("settings", SETTINGS)
def test_parts_change_no_byte_and_leave_few_counts_to_the_last_job(genes, monkeypatch, settings):
    made, count, solve = [], tally.Tally._count, steps.solve

    def solve_and_count(*words):
        with monkeypatch.context() as patch:
            made.append([])
            patch.setattr(tally.Tally, "_count", lambda *a: made[-1].append(1) or count(*a))
            solve(*words)

    monkeypatch.setattr(steps, "solve", solve_and_count)
    whole = run("whole", genes, **settings)
    monkeypatch.setattr(policy, "LEAVES_PER_PART", 300)
    assert run("parts", genes, **settings) == whole
    assert batches("parts") == [f"{batches('whole')[0]}-3"]
    assert len(made[1]) < len(made[0]) / 2


def test_the_work_limit_falls_at_the_same_place(genes, monkeypatch):
    monkeypatch.setattr(climb, "COUNTS_PER_SPECIES", 1)
    monkeypatch.setattr(climb, "FURTHER_LEAVES", 0)
    whole = run("whole", genes)
    assert b"work limit" in whole["summary.json"]
    monkeypatch.setattr(policy, "LEAVES_PER_PART", 100)
    assert run("parts", genes) == whole


def test_compatible_trees_leave_the_parts_nothing_to_do(files, monkeypatch):
    genes = files("genes.nwk", simulate(Family(60, 1, 1), 1)[1] * 9)
    whole = run("whole", genes)
    monkeypatch.setattr(policy, "LEAVES_PER_PART", 100)
    monkeypatch.setattr(policy, "problem_of", lambda *_: pytest.fail("searched"))
    assert run("parts", genes) == whole
    assert "-" in batches("parts")[0]


def test_too_large_a_component_is_refused_before_its_parts(genes, monkeypatch):
    monkeypatch.setattr(policy, "LEAVES_PER_PART", 100)
    monkeypatch.setattr(limits, "MOST_SPECIES", 50)
    monkeypatch.setattr(steps, "solve_part", lambda *_: pytest.fail("went on"))
    with pytest.raises(InputError, match="the limit is 50"):
        run("parts", genes)


@pytest.mark.parametrize("settings", SETTINGS[1:4])
def test_every_step_on_three_cores_changes_no_byte(genes, monkeypatch, settings):
    monkeypatch.setattr(cores, "_limit", 1)
    alone, forks, start = run("alone", genes, **settings), [], parallel._start
    monkeypatch.setattr(parallel, "_start", lambda work: forks.append(1) or start(work))
    monkeypatch.setattr(threading, "enumerate", list)
    for module in (root_search, tally, support):
        monkeypatch.setattr(module, "LEAVES_PER_PROCESS", 100)
    monkeypatch.setattr(distances, "PAIRS_PER_PROCESS", 1)
    monkeypatch.setattr(policy, "NODES_PER_PROCESS", 1)
    for module in (evidence, steps):
        monkeypatch.setattr(module, "MANY_NODES", 1)
    cores.limit(3)
    assert run("together", genes, **settings) == alone
    assert len(forks) > 3 or not parallel._may_fork()
