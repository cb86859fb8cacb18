"""Two tests of the votes on an edge, and what they say in a word."""

from __future__ import annotations

from bisect import bisect_left
from functools import cache
from itertools import accumulate
from math import comb, exp, floor

from cladeweave._quartets.posterior import REJECTED, WELL_SUPPORTED

SIGNIFICANT, CLEAR_SHARE = 0.05, 0.9
FEW_GENES, ROUNDING = 100, 1e-9
CLEAR, SORTING, UNRESOLVED, BEYOND_SORTING = range(4)
READINGS = ("clear", "sorting", "unresolved", "more than sorting")


def imbalance_p(second: float, third: float) -> float:
    """The two-sided binomial test of equal numbers, which need not be whole."""
    from scipy.special import betainc

    most, fewest = max(second, third), min(second, third)
    return min(1.0, 2 * float(betainc(most, fewest + 1, 0.5))) if most else 1.0


def polytomy_p(counts: tuple[float, float, float]) -> float:
    """Pearson's test of three equal numbers (Sayyari & Mirarab 2018), exact for few genes.

    There the shares are taken as those of the whole genes that the counts add up to.
    """
    total = sum(counts)
    squares, genes = sum((count / total) ** 2 for count in counts), floor(total + ROUNDING)
    if genes > FEW_GENES:
        return exp(-total * (3 * squares - 1) / 2)
    sums, chances = _sums_of_squares(genes)
    return chances[bisect_left(sums, squares * genes**2 * (1 - ROUNDING))]


@cache
def _sums_of_squares(genes: int) -> tuple[list[int], list[float]]:
    """Those that three counts can have, ascending, and a polytomy's chance of reaching each."""
    outcomes = []
    for least in range(genes // 3 + 1):
        for middle in range(least, (genes - least) // 2 + 1):
            most = genes - least - middle
            orders = (1, 3, 6)[len({least, middle, most}) - 1]
            ways = orders * comb(genes, least) * comb(genes - least, middle)
            outcomes.append((least**2 + middle**2 + most**2, ways))
    outcomes.sort()
    tails = accumulate(ways for _, ways in reversed(outcomes))
    return [squares for squares, _ in outcomes], [ways / 3**genes for ways in tails][::-1]


def reading(q1: float, posterior: float, imbalance: float, polytomy: float, tests: int) -> int:
    """Lineage sorting never makes a wrong resolution the most frequent one.

    `polytomy` is not yet corrected for the `tests`. A well supported edge is spared that.
    """
    is_resolved = polytomy * (1 if posterior >= WELL_SUPPORTED else tests) < SIGNIFICANT
    if imbalance < SIGNIFICANT or (is_resolved and posterior < REJECTED):
        return BEYOND_SORTING
    if not is_resolved:
        return UNRESOLVED
    return CLEAR if q1 >= CLEAR_SHARE - ROUNDING else SORTING
