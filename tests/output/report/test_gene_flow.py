"""The cards and the arrows of gene flow."""

from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import cladeweave

TREE = "((((('A<b>',B),C),D),(E,(F,(G,H)))),O);"
GENES = TREE * 80 + "((((B,C),D),(E,(F,(G,(H,'A<b>'))))),O);" * 20
NEIGHBOURS = "((((A,B),C),D),O);" * 75 + "((((C,B),A),D),O);" * 25


def written(folder, genes, **settings):
    cladeweave.supertree(genes, on_conflict="coalescent", outgroup="O", **settings).write(folder)
    return folder


def test_one_card_for_the_event_and_none_for_its_edges(visit, tmp_path):
    page = visit(written(tmp_path, GENES))
    expect(page.locator(".card.event h3")).to_have_text(["Gene flow into A<b> from H"])
    expect(page.locator(".card.event")).to_contain_text("20% of the genes of A<b> came from H")
    expect(page.locator(".card.edge")).to_have_count(0)
    expect(page.locator("#supertree path.arrow")).to_have_count(1)


def test_the_card_offers_every_reading(visit, tmp_path):
    card = visit(written(tmp_path, NEIGHBOURS)).locator(".card.event")
    heading = "Gene flow between C and B, or into A from an unsampled lineage"
    expect(card.locator("h3")).to_have_text(heading)
    expect(card).to_contain_text("The direction cannot be told.")
    expect(card.locator("li")).to_contain_text(["of C from B", "of A from an unsampled lineage"])


def test_a_rejected_edge_is_not_called_gene_flow(visit, tmp_path):
    page = visit(written(tmp_path, TREE * 50, reference=TREE.replace("B),C", "C),B")))
    expect(page.locator(".card.event")).to_have_count(0)
    expect(page.locator(".card.edge")).to_contain_text("The genes reject this branch")


def test_the_figures_arrow_runs_from_the_donors_row_to_the_recipients(tmp_path):
    figure = ElementTree.parse(written(tmp_path, GENES) / "supertree.svg")
    rows = {name.text: float(name.get("y")) for name in figure.find(".//*[@id='names']")}
    curve, _, _, label = figure.find(".//*[@id='flow']")
    start, *_, end = map(float, curve.get("d")[1:].replace("Q", " ").split()[1::2])
    assert (start, end) == pytest.approx((rows["H"], rows["A<b>"]), abs=5)
    assert label.text == "20%"
