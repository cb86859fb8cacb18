"""The numbers on branches, as text. The viewer is given these texts, and rounds nothing itself."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from math import isnan

from cladeweave._base.wording import brief
from cladeweave._evidence.evidence import Evidence
from cladeweave._quartets.posterior import WELL_SUPPORTED
from cladeweave._trees.arrays import Ints

MEANINGS = {
    "posterior": "local posterior probability, if below 1",
    "quartets": "quartet frequencies in percent, q1 / q2 / q3",
    "units": "length in coalescent units",
    "trees": "decisive trees / trees against",
    "several": "decisive trees / trees against, unless 1/0",
    "percent": "percentage of the trees, if below 100",
    "bootstrap": "bootstrap percentage, if below 100",
}
UNWRITTEN = {"several": "1/0", "percent": "100", "posterior": "1", "bootstrap": "100"}
"""What the lack of a number stands for. None of these kinds may be left out for lack of room."""


def kinds(evidence: Evidence) -> tuple[str, ...]:
    of_genes, of_others = (
        ("posterior", "quartets", "units", "trees"),
        ("trees", "several", "percent"),
    )
    bootstrap = ("bootstrap",) if evidence.merged.bootstrap else ()
    return (of_genes if evidence.quartets else of_others) + bootstrap


def texts(evidence: Evidence, kind: str, nodes: Ints) -> list[str]:
    """Empty for a node that has no such value."""
    counts = evidence.decisive, evidence.contradicted.votes
    writers: dict[str, tuple[Callable[..., str], Sequence[Sequence[float]]]] = {
        "trees": (_counts, counts),
        "several": (_counts, counts),
        "percent": (_percent, [evidence.support]),
        "bootstrap": (_percent, [evidence.merged.bootstrap]),
        "none": (lambda _: "", [evidence.support]),
    }
    if evidence.quartets:
        values = evidence.quartets.values
        writers |= {
            "posterior": (probability, [values.posterior]),
            "quartets": (_frequencies, [values.q1, values.q2, values.q3]),
            "units": (_units, [values.q1, values.length]),
        }
    write, columns = writers[kind]
    return list(map(cache(write), *(map(column.__getitem__, nodes) for column in columns)))


def probability(value: float) -> str:
    """Never rounded up to the limit of good support."""
    shown = min(value, 0.94) if value < WELL_SUPPORTED else value
    return "" if isnan(value) else "1" if value >= 0.995 else f"{shown:.2f}"


def _counts(decisive: float, against: float) -> str:
    return f"{brief(decisive)}/{brief(against)}" if decisive or against else ""


def _percent(support: float) -> str:
    return "" if isnan(support) else f"{min(support, 99):.0f}" if support < 100 - 1e-6 else "100"


def _frequencies(*shares: float) -> str:
    """With the digits that the shares have when written to two places."""
    return "" if isnan(shares[0]) else "/".join(f"{100 * round(q, 2):.0f}" for q in shares)


def _units(q1: float, length: float) -> str:
    return "" if isnan(q1) else f"{length:.2f}"
