"""The formulas of Sayyari & Mirarab (2016), against their model integrated directly."""

import math

import pytest

from cladeweave._quartets.posterior import (
    coalescent_length,
    local_posterior,
)


def density(length, agreeing, genes):
    """The likelihood of a length, times its prior under a Yule process of rate 1/2."""
    other = math.exp(-length) / 3
    return (1 - 2 * other) ** agreeing * other ** (genes - agreeing) * math.exp(-length)


LENGTHS = [(step + 0.5) / 1000 for step in range(15_000)]


@pytest.mark.parametrize("counts", [(10, 5, 5), (80, 60, 60), (3.5, 4.25, 0.5), (0, 1, 2)])
def test_posterior_is_the_integral_over_lengths(counts):
    masses = [sum(density(length, count, sum(counts)) for length in LENGTHS) for count in counts]
    assert local_posterior(counts) == pytest.approx(masses[0] / sum(masses), rel=1e-4)


@pytest.mark.parametrize("counts", [(10, 5, 5), (50, 0, 0), (7, 7, 6), (1, 8, 2)])
def test_length_is_the_most_probable(counts):
    best = max(LENGTHS, key=lambda length: density(length, counts[0], sum(counts)))
    assert coalescent_length(counts) == pytest.approx(best, abs=1e-3)


def test_values_worked_out_by_hand():
    # One gene: the integrals from 1/3 to 1 of t and of (1 - t) / 2 are 4/9 and 1/9.
    assert local_posterior((1, 0, 0)) == pytest.approx(2 / 3)
    assert local_posterior((0, 1, 0)) == pytest.approx(1 / 6)
    # Two: those of t² and of (1 - t)² / 4 are 26/81 and 2/81.
    assert local_posterior((2, 0, 0)) == pytest.approx(26 / 30)
    assert coalescent_length((2, 0, 0)) == pytest.approx(math.log(2))


def test_many_genes_neither_overflow_nor_underflow():
    assert local_posterior((1e6, 1e6, 1e6)) == pytest.approx(1 / 3)
    assert local_posterior((1e6, 1e6, 0)) == pytest.approx(1 / 2)
    assert local_posterior((1e6, 10, 0)) == 1
    assert local_posterior((10, 1e6, 0)) == 0
