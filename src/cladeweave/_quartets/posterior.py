"""An edge's local posterior probability and length (Sayyari & Mirarab 2016).

Both take the numbers of genes for the edge and for its two rivals, which need not be whole.
"""

from __future__ import annotations

from math import exp, inf, log

# The species tree's prior is a Yule process with this rate, which makes the prior flat in the
# frequency of the true quartet.
YULE_RATE = 0.5
REJECTED, WELL_SUPPORTED = 0.05, 0.95


def local_posterior(counts: tuple[float, float, float]) -> float:
    from scipy.special import betaincc, betaln

    logs = []
    for count in counts:
        shape = count + 1, sum(counts) - count + 2 * YULE_RATE
        # The tail underflows only where another resolution leads by hundreds of logs.
        tail = float(betaincc(*shape, 1 / 3))
        logs.append(count * log(2) + float(betaln(*shape)) + log(tail) if tail > 0 else -inf)
    shares = [exp(value - max(logs)) for value in logs]
    return shares[0] / sum(shares)


def coalescent_length(counts: tuple[float, float, float]) -> float:
    """The most probable length, which is finite even if no gene disagrees."""
    return max(0.0, -log(1.5 * (1 - counts[0] / (sum(counts) + 2 * YULE_RATE))))
