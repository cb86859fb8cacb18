from random import Random

import naive
import pytest
import zoo

import cladeweave
from cladeweave._base.remarks import Log
from cladeweave._build.witness.stuck_sets import Neighbourhoods
from cladeweave._evidence import broken_taxa
from cladeweave._trees.newick_writer import write_trees


@pytest.mark.parametrize("kind", ["noisy", "ladders", "stars"])
def test_a_neighbourhood_is_the_input_restricted_to_a_clade(kind):
    for trees in zoo.collections(kind, 20):
        merged = cladeweave.supertree(naive.newick(trees), on_conflict="ranked")._merged
        forest, names = merged.collection.forest, merged.collection.names
        around = Neighbourhoods(forest, merged.final.tree)
        for node, clade in zoo.flat_clades(merged.final.tree, names).items():
            part, sources, origins = around.of(node)
            labelled = dict(zip(part.species, (forest.species[v] for v in origins), strict=True))
            own_names = [names[labelled[species]] for species in range(part.species_count)]
            found = dict(
                zip(sources, naive.parse(write_trees(part, own_names, False)), strict=True)
            )
            restricted = (naive.restrict(tree, clade) for tree in trees)
            assert found == {i: tree for i, tree in enumerate(restricted) if tree is not None}


def test_the_trees_named_for_a_taxon_do_break_it():
    rng, joint = Random(0), 0
    for _ in range(150):
        species = [f"s{i}" for i in range(9)]
        model = zoo.random_tree(rng, species)
        trees = [naive.restrict(model, set(rng.sample(species, 3))) for _ in range(7)]
        taxonomy = zoo.random_tree(rng, rng.sample(species, 6), polytomy=0.5)
        merged = cladeweave.supertree(
            naive.newick(trees), taxonomy=naive.newick([taxonomy])
        )._merged
        given = merged.taxonomy
        clades = zoo.flat_clades(given.tree, merged.collection.names)
        standing = [
            (clade, naive.leaves(taxonomy) - clade)
            for clade in clades.values()
            if naive.concordance(clade, naive.leaves(taxonomy), *naive.parse(merged.newick())) > 0
        ]
        for taxon, named in broken_taxa.breaking_trees(merged).items():
            clade = clades[given.nodes[taxon]]
            claims = naive.statements([trees[tree] for tree in named])
            claims += [*standing, (clade, naive.leaves(taxonomy) - clade)]
            assert naive.build_from(species, claims) is None
            joint += naive.concordance(clade, naive.leaves(taxonomy), trees[named[0]]) >= 0
    assert joint > 20


def genera(count):
    trees = "".join(f"((B{i},C{i}),D{i}); ((A{i},D{i}),B{i});" for i in range(count))
    return trees, f"({','.join(f'(A{i},B{i})G{i},C{i}' for i in range(count))});"


def test_the_warning_is_the_same_however_many_taxa_are_traced(monkeypatch):
    trees, taxonomy = genera(30)
    result = cladeweave.supertree(trees, taxonomy=taxonomy)
    assert "G4 (input:9, input:10) and 25 more" in result.warnings[-1]
    everything = broken_taxa.breaking_trees(result._merged)
    assert list(everything.values()) == [[2 * i, 2 * i + 1] for i in range(30)]

    monkeypatch.setattr(broken_taxa, "OTHER_WORK", 100_000)
    limited = broken_taxa.breaking_trees(result._merged)
    assert 5 < sum(map(bool, limited.values())) < 30
    broken_taxa.warn_of_broken_taxa(result._merged, limited, log := Log())
    assert list(map(str, log)) == result.warnings[-1:]


def test_a_taxon_that_is_too_dear_to_trace_says_so(monkeypatch):
    monkeypatch.setattr(broken_taxa, "SHOWN_WORK", 0)
    trees, taxonomy = genera(1)
    assert (
        "G0 (several trees together)" in cladeweave.supertree(trees, taxonomy=taxonomy).warnings[-1]
    )
