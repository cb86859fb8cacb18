import naive_lengths as naive
import pytest


@pytest.fixture
def fit_weighted(files):
    def fit(trees, weights, kind):
        files("trees.nwk", trees if isinstance(trees, str) else naive.newick(trees))
        files("w.tsv", "".join(f"trees.nwk:{i}\t{w}\n" for i, w in enumerate(weights, 1)))
        return naive.fit("trees.nwk", kind, weights="w.tsv")

    return fit
