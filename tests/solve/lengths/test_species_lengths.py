"""Lengths in substitutions and in coalescent units."""

from itertools import product
from math import isnan
from random import Random
from statistics import mean

import naive_quartets as twin
import pytest

import cladeweave
from cladeweave._quartets.binary_genes import BinaryGenes
from cladeweave._quartets.counter import PartDistances
from cladeweave._quartets.genes import genes_as_given
from cladeweave._quartets.lineup import Lineup, union
from cladeweave._trees import arrays
from cladeweave._trees.profile import Profile

NAMES = list("ABCDEFG")


@pytest.mark.parametrize("seed", range(30))
def test_each_genes_length_is_the_mean_over_its_quartets(seed):
    rng = Random(seed)
    forest = twin.as_forest(twin.random_genes(rng, NAMES, 6, 1 + seed % 2), NAMES)
    lengths = arrays.reals(0, 0)
    lengths.extend(rng.random() for _ in range(forest.node_count))
    genes, used = genes_as_given(Profile(forest, lengths), arrays.count(0, len(NAMES)))
    part_count = 3 + seed % 3 // 2 + seed % 3 % 2
    part_of = [*range(part_count), *rng.choices(range(part_count), k=len(NAMES) - part_count)]
    lineup = Lineup(arrays.ints_of(rng.sample(range(len(NAMES)), len(NAMES))))
    parts = tuple(
        union(lineup.one(s) for s, own in enumerate(part_of) if own == p) for p in range(4)
    )

    def path(leaf):
        return {leaf} | path(forest.parent[leaf]) if forest.parent[leaf] >= 0 else set()

    def d(one, other):
        return sum(lengths[node] for node in path(one) ^ path(other))

    def length(a, b, c, e=None):
        if e is None:
            return (d(a, b) + d(a, c) - d(b, c)) / 2
        return (d(a, c) + d(a, e) + d(b, c) + d(b, e)) / 4 - (d(a, b) + d(c, e)) / 2

    for tree, found in zip(
        used, PartDistances(BinaryGenes(genes), genes.lengths, lineup).by_gene(parts), strict=True
    ):
        leaves = [v for v in range(*forest.start[tree : tree + 2]) if forest.species[v] >= 0]
        sides = [[v for v in leaves if part_of[forest.species[v]] == p] for p in range(part_count)]
        if all(sides):
            assert found == pytest.approx(mean(length(*own) for own in product(*sides)))
        else:
            assert isnan(found)


def coalesced(lineages, start, end, rng):
    """Lineages are pairs of Newick and age; one unit of time is one coalescent unit."""
    time, lineages = start, list(lineages)
    while len(lineages) > 1:
        time += rng.expovariate(len(lineages) * (len(lineages) - 1) / 2)
        if time > end:
            break
        rng.shuffle(lineages)
        (one, a), (other, b) = lineages.pop(), lineages.pop()
        lineages.append((f"({one}:{time - a},{other}:{time - b})", time))
    return lineages


def genes_on_a_ladder(count):
    """The species split 1, 2, 3 and 6 units ago."""
    rng, genes = Random(0), []
    for _ in range(count):
        lineages = [("A", 0)]
        for name, start, end in (("B", 1, 2), ("C", 2, 3), ("D", 3, 6), ("O", 6, 1e9)):
            lineages = coalesced([*lineages, (name, 0)], start, end, rng)
        genes.append(lineages[0][0] + ";")
    return "".join(genes)


def lengths_of(genes, kind):
    result = cladeweave.supertree(
        genes, on_conflict="coalescent", outgroup="O", branch_lengths=kind
    )
    clades = result.to_biophylo().find_clades()
    return {"".join(sorted(t.name for t in c.get_terminals())): c.branch_length for c in clades}


def test_simulated_genes_give_the_times_between_speciations():
    genes, true = genes_on_a_ladder(1500), {"A": 1, "B": 1, "C": 2, "AB": 1, "ABC": 1}
    found, divergences = lengths_of(genes, "substitutions"), lengths_of(genes, "distances")
    assert {clade: found[clade] for clade in true} == pytest.approx(true, rel=0.2)
    assert divergences["A"] > found["A"] + 0.3
    units = lengths_of(genes, "coalescent")
    assert (units["AB"], units["ABC"], units["A"]) == pytest.approx((1, 1, 1), rel=0.1)


def test_genes_that_differ_only_in_rate_give_their_tree_back():
    gene = "(((A:{0},B:{1}):{2},C:{1}):{0},D:{2},O:{1});"
    genes = "".join(gene.format(r, 2 * r, 3 * r) for r in (0.5, 1, 1.5))
    found = lengths_of(genes, "substitutions")
    assert [found[c] for c in ("A", "B", "AB", "ABC", "D")] == pytest.approx([1, 2, 3, 1, 3])


def test_the_kinds_for_genes_need_their_policy_and_their_lengths():
    with pytest.raises(cladeweave.InputError, match="needs on_conflict=coalescent"):
        cladeweave.supertree("((A:1,B:1):1,C:1);", branch_lengths="coalescent", on_conflict="vote")
    with pytest.raises(cladeweave.InputError, match="with branch lengths"):
        lengths_of("((A,B),C,O);", "substitutions")


def test_distances_give_no_edge_of_real_genes_a_length_of_0(shared):
    genes = shared / "data/gene_trees/real/dipsacales.tar.gz"
    result = cladeweave.supertree(genes, on_conflict="coalescent", branch_lengths="distances")
    clades, species = result.table("clades"), result.table("species")
    assert min(clades["length"] + species["length"]) > 0
    assert "adjusted" in clades["estimate_basis"]


def test_a_gene_that_is_absurd_throughout_moves_no_length():
    gene = "(((A:{0},B:{0}):{0},C:{0}):{0},D:{0},O:{0});"
    assert lengths_of(gene.format(1) * 4 + gene.format(1e6), "substitutions")[
        "AB"
    ] == pytest.approx(1)


def test_a_polytomy_agrees_by_a_third_whatever_its_rounding():
    resolved = "((A:0.1,B:0.2):0.3,C:0.7,O:0.9);" * 3
    stars = (
        "(A:0.4,B:0.5,C:0.7,O:0.9);",
        "(O:0.9,B:0.5,C:0.7,A:0.4);",
        "(C:0.7,A:0.4,O:0.9,B:0.5);",
    )
    found = [lengths_of(resolved + star * 3, "substitutions")["AB"] for star in stars]
    assert found == pytest.approx([found[0]] * 3)
    assert 0.05 < found[0] < 0.2


def test_real_genes_with_absurd_branches_and_errors(shared):
    def species_tree(path):
        return cladeweave.supertree(shared / "data" / path, branch_lengths="substitutions")

    marsupials = species_tree("gene_trees/real/marsupials.nwk.xz")
    assert max(marsupials.table("clades")["length"] + marsupials.table("species")["length"]) < 0.2
    assert "far beyond those of the other genes" in " ".join(marsupials.summary()["notes"])
    assert marsupials.newick.startswith("[&U]")
    grasses = species_tree("profiles/plants_1kp").to_biophylo()
    assert 0.015 < grasses.distance("Zea_mays", "Sorghum_bicolor") < 0.04
