"""Published data with no settings. Skipped where ../shared is absent."""

import re
from statistics import mean

import naive
import pytest
from gene_trees import split_f1

import cladeweave

PARALOGS, INDIVIDUALS = {"duplicates": "paralogs"}, {"duplicates": "individuals"}
KINDS = [
    ("profiles/aves_ranked", "studies", {}),
    ("profiles/aves_ranked_rawlabels", "studies", {"label_pattern": r"(ott\d+)$"}),
    ("profiles/dcm", "backbone", {}),
    ("profiles/gtdb_r86", "studies", {}),
    ("profiles/opentree_life", "studies", {}),
    ("profiles/plants_123k", "studies", {}),
    ("profiles/plants_1kp", "genes", {}),
    ("profiles/primates_vos", "studies", {}),
    ("profiles/song_mammals", "genes", {}),
    ("profiles/wol_*", "studies", {}),
    ("opentree_subproblems/*[0-9].tre", "studies", {}),
    ("smidgen*/*.sources.nwk", "studies", {}),
    ("gene_trees/published15_*/*.genes.nwk", "genes", {}),
    ("gene_trees/benchmarks/[as][v1]*/1.genes.nwk.xz", "genes", {}),
    ("gene_trees/benchmarks/simphy_hgt/1.genes.nwk.xz", "genes", {}),
    ("gene_trees/benchmarks/simphy_gdl/1.genes.nwk.xz", "genes", PARALOGS),
    ("gene_trees/benchmarks/simphy_ind/1.genes.nwk.xz", "genes", INDIVIDUALS),
    ("gene_trees/real/*.*[kz]", "genes", {}),
    ("gene_trees/networks/n15.genes.nwk.xz", "genes", {}),
    ("samples/whales/studies.tar.xz", "studies", {}),
    ("samples/whales/posterior.nwk.xz", "sample", {}),
    ("formats/mrbayes/*.t", "sample", {}),
    ("formats/mrbayes/*.trees", "sample", {}),
    ("formats/paup/apternodus.tre", "sample", {}),
    ("formats/raxml/cetaceans.raxml.bootstraps.trees", "sample", {}),
    ("timetrees/mammals", "backbone", {}),
]


def kind_of(trees, **settings):
    return cladeweave.read(trees, **settings)._collection.diagnosis.kind


@pytest.mark.parametrize(("pattern", "kind", "settings"), KINDS)
def test_each_collection_is_recognised(shared, pattern, kind, settings):
    found = {path.name: kind_of(path, **settings) for path in (shared / "data").glob(pattern)}
    assert found
    assert found == dict.fromkeys(found, kind)


def test_collections_of_several_files_are_recognised(shared):
    upham, whales = shared / "data/timetrees/upham", shared / "data/samples/whales"
    for patches in upham.glob("patches*"):
        assert kind_of([upham / "backbone.nwk", patches]) == "backbone"
    assert kind_of([whales / "studies.tar.xz", whales / "posterior.nwk.xz"]) == "studies"


@pytest.mark.parametrize(
    ("trees", "published", "most"),
    [
        (["upham/backbone.nwk", "upham/patches.nwk"], "upham.reference.nwk", 6),
        (["mammals"], "mammals.reference.nex", 2),
    ],
)
def test_backbones_give_the_published_clades(shared, trees, published, most):
    folder = shared / "data/timetrees"
    found = cladeweave.supertree([folder / name for name in trees], reference=folder / published)
    assert len(found.summary()["reference"]["clades_lost"]) <= most


def test_the_marsupials_have_every_published_split_and_no_flow_among_koalas(shared):
    outgroup = "Didelphidae_Didelphis_virginiana+Marmosidae_Monodelphis_domestica"
    found = cladeweave.supertree(
        shared / "data/gene_trees/real/marsupials.nwk.xz", outgroup=outgroup
    )
    published = (shared / "data/reference/marsupials.astral.nwk").read_text()
    assert split_f1(found.newick, published) == 1
    clades = found.table("clades")
    rows = zip(clades["species_2"], clades["imbalance_p"], strict=True)
    assert min(p for name, p in rows if re.search("Phascolarctos|Vombatus", name) and p) > 0.05


def test_posteriors_hold_where_most_species_are_missing(shared):
    are_true = []
    for genes in (shared / "data/gene_trees/benchmarks/s100_miss80").glob("*.genes.nwk.xz"):
        model = genes.with_name(genes.name.replace("genes.nwk.xz", "model.nwk"))
        true = naive.clades(cladeweave.read(model, outgroup="0").newick)
        sure = cladeweave.supertree(genes, outgroup="0", collapse_below=95).newick
        are_true += [clade in true for clade in naive.clades(sure)]
    assert len(are_true) > 150
    assert mean(are_true) >= 0.95
