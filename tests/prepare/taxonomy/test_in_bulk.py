"""What is done to all names or taxa at once, against doing it to each."""

from array import array
from random import Random

import pytest

from cladeweave._prepare.names.spelling import fold, tidy
from cladeweave._prepare.taxonomy.numbering import laid_out, preorder_of_wanted
from cladeweave._read.tables.scientific import Outline, genus_of

PIECES = [
    "Aa",
    "bus",
    "x",
    "\u00d7",
    "Candidatus",
    "-",
    "1",
    "e\u0308",
    "\u00ad",
    " ",
    " ",
    "_",
    "_",
]


@pytest.mark.parametrize("seed", range(10))
def test_names(seed):
    rng = Random(seed)
    names = ["".join(rng.choices(PIECES, k=rng.randrange(7))) for _ in range(500)]
    assert Outline(names).genera == list(map(genus_of, names))
    for transform in (fold, tidy):
        assert transform(names) == [transform([name])[0] for name in names]


@pytest.mark.parametrize("seed", range(50))
def test_the_tree_of_the_wanted_taxa(seed):
    rng, count = Random(seed), 12
    taxa, parent = rng.sample(range(count), count), array("i", [-1] * count)
    for place, taxon in enumerate(taxa):
        parent[taxon] = rng.choice([-1, *taxa[:place]])
    wanted, own = (array("i", rng.choices([0, 0, 1], k=count)) for _ in range(2))

    def children(taxon):
        return [t for t in range(count) if parent[t] == taxon and (wanted[t] or children(t))]

    parents, names, nodes = [-1], [-1], {}

    def add(taxon, above):
        nodes[taxon] = len(parents)
        parents.append(above)
        names.append(-1 if own[taxon] or children(taxon) else 100 + taxon)
        if own[taxon]:
            parents.append(nodes[taxon])
            names.append(100 + taxon)
        for child in children(taxon):
            add(child, nodes[taxon])

    for top in children(-1):
        add(top, 0)
    order, counts = preorder_of_wanted(parent, wanted)
    assert list(order) == list(nodes)
    assert list(counts[:count]) == [len(children(taxon)) for taxon in range(count)]
    found = laid_out(order, parent, array("i", range(100, 100 + count)), own)
    assert list(map(list, found)) == [parents, names, [nodes.get(t, -1) for t in range(count)]]
