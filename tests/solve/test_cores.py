import threading

import families
import pytest
from helpers import results, run_steps, summary

import cladeweave
from cladeweave._base import cores, parallel
from cladeweave._build.greedy import selection
from cladeweave._build.witness import shrinking
from cladeweave._output.results import files as result_files
from cladeweave._solve import solver


def mixed_input():
    """Compatible and conflicting components, some with many stuck sets or long proofs."""
    parts = ["noisy_islands", "noisy_studies", "continents"]
    cycles = "\n".join(families.cycles(300, families.Random(0), 10))
    return "".join(families.generate(family, 1500) for family in parts) + cycles


@pytest.fixture
def forks(monkeypatch):
    """Counts them, on input far too small to repay one."""
    started, start = [], parallel._start
    monkeypatch.setattr(parallel, "_start", lambda work: started.append(1) or start(work))
    monkeypatch.setattr(threading, "enumerate", list)
    monkeypatch.setattr(solver, "NODES_PER_PROCESS", 50)
    monkeypatch.setattr(selection, "BUNDLE_NODES", 50)
    monkeypatch.setattr(cores, "_limit", 1)
    return started


def answer(text, policy):
    if policy == "fail":
        return cladeweave.check(text).conflicts
    result = cladeweave.supertree(text, on_conflict=policy)
    return result.newick, result.conflicts, result.warnings


@pytest.mark.parametrize("policy", ["fail", "ranked", "vote"])
@pytest.mark.parametrize("family", ["mixed", "noisy_studies", "scattered", "continents"])
def test_any_number_of_cores_gives_the_same_answer(family, policy, forks):
    text = mixed_input() if family == "mixed" else families.generate(family, 3000)
    alone = answer(text, policy)
    assert not forks
    for count in (2, 5):
        cores.limit(count)
        assert answer(text, policy) == alone
    one_proof_only = policy == "fail" and family in ("noisy_studies", "scattered")
    assert forks or one_proof_only or not parallel._may_fork()


def test_the_shared_work_limit_falls_alike_in_one_job_and_in_many(files, monkeypatch):
    monkeypatch.setattr(shrinking, "SHARED_WORK", 300_000)
    monkeypatch.setattr(shrinking, "FAVOURED", 3)
    monkeypatch.setattr(shrinking, "MANY_TREES", 100)
    path = files("t.nwk", mixed_input())
    whole = cladeweave.supertree(path)
    assert {conflict.minimal for conflict in whole.conflicts if len(conflict.trees) == 10} == {
        True,
        False,
    }
    out = run_steps("out", path)
    assert (out / "supertree.nwk").read_text() == whole.newick + "\n"
    batched = [(c["trees"], c["witness"], c["minimal"]) for c in summary(out)["conflicts"]]
    assert batched == [(c.trees, c.witness, c.minimal) for c in whole.conflicts]


def test_result_files_written_side_by_side_are_the_same(files, forks, monkeypatch):
    trees = files("t", families.generate("binary", 300))
    monkeypatch.setattr(result_files, "NODES_PER_PROCESS", 10)
    alone = results(run_steps("alone", trees))
    cores.limit(3)
    assert results(run_steps("together", trees)) == alone
    assert len(forks) == 2 or not parallel._may_fork()
