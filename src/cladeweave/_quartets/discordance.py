"""Two tests of the votes on an edge, and what they say in a word."""

from __future__ import annotations

from math import exp

from cladeweave._quartets.posterior import REJECTED

SIGNIFICANT, CLEAR_SHARE = 0.05, 0.9
CLEAR, SORTING, UNRESOLVED, BEYOND_SORTING = range(4)
READINGS = ("clear", "sorting", "unresolved", "more than sorting")


def imbalance_p(second: float, third: float) -> float:
    """The two-sided binomial test of equal numbers, which need not be whole."""
    from scipy.special import betainc

    most, fewest = max(second, third), min(second, third)
    return min(1.0, 2 * float(betainc(most, fewest + 1, 0.5))) if most else 1.0


def polytomy_p(counts: tuple[float, float, float]) -> float:
    """The chi-squared test of three equal numbers (Sayyari & Mirarab 2018)."""
    expected = sum(counts) / 3
    return exp(-sum((count - expected) ** 2 for count in counts) / expected / 2)


def reading(q1: float, posterior: float, imbalance: float, polytomy: float) -> int:
    """Lineage sorting never makes a wrong resolution the most frequent one."""
    if imbalance < SIGNIFICANT or (polytomy < SIGNIFICANT and posterior < REJECTED):
        return BEYOND_SORTING
    if polytomy >= SIGNIFICANT:
        return UNRESOLVED
    return CLEAR if q1 >= CLEAR_SHARE else SORTING
