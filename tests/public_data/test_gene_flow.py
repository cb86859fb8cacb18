"""Published genes with known gene flow. Skipped where ../shared is absent."""

import re

import cladeweave


def test_the_hybrids_of_the_simulated_network_and_no_others(shared):
    genes = shared / "data/gene_trees/networks/n15.genes.nwk.xz"
    found = cladeweave.supertree(genes, outgroup="15").table("gene_flow")
    pairs = set(zip(found["recipient"], found["donor"], strict=True))
    plain = {("10", "11"), ("2,3", "4")}
    assert plain <= pairs <= plain | {("2,3,4,5,6", "10,11,12,13,7,8,9")}


def test_the_report_offers_the_published_reading_of_thuja(shared, tmp_path):
    real = shared / "data/gene_trees/real"
    cladeweave.supertree(
        real / "thuja.nwk.xz",
        synonyms=real / "thuja.map",
        duplicates="individuals",
        outgroup="Tdolabrata",
    ).write(tmp_path)
    text = re.sub("<[^>]*>", "", (tmp_path / "report.html").read_text())
    assert "of Tsutchuenensis from an unsampled lineage" in text
    assert "Only four groups bear on it, so the share is rough." in text
