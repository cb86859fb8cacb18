"""The report's tree, in a real browser."""

from random import Random
from xml.etree import ElementTree

import families
import naive
import pytest
import zoo
from figures import SVG, layer, saved, search
from helpers import HOSTILE, run_steps, table
from playwright.sync_api import expect

from cladeweave._output.report import tree_data


def rows(page):
    return page.locator("#drawing text.row").all_text_contents()


def test_a_contested_clade_leads_to_its_branch_with_its_trees_and_folds(visit, example):
    page = visit(example)
    page.click(".contest a[data-node]")
    expect(page.locator("#trees-held")).to_have_text("mammals.nwk:1")
    expect(page.locator("#trees-against")).to_have_text("mammals.nwk:2")
    page.click("#fold")
    assert "Loxodonta africana" not in rows(page)
    page.click("#fold")
    assert "Loxodonta africana" in rows(page)


def test_a_click_selects_and_a_double_click_unfolds(visit, files):
    page = visit(run_steps("out", files("t", "(((Aa,Bb),Cc),Dd);")))
    search(page, "c3")
    page.click("#fold")
    assert rows(page) == ["Dd", "Cc", "Aa, Bb (2)"]
    page.locator("#drawing rect[data-key]").nth(1).click()
    expect(page.locator("#details h3")).to_have_text("Dd")
    page.locator("#drawing rect[data-key]").last.dblclick()
    assert rows(page) == ["Dd", "Cc", "Aa", "Bb"]


def test_the_keyboard_moves_and_folds(visit, files):
    page = visit(run_steps("out", files("t", "(((Aa,Bb),Cc),Dd);")))
    page.focus("#viewport")
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "ArrowLeft"):
        page.keyboard.press(key)
    expect(page.locator("#details")).to_contain_text("Clade c2, 3 species")
    assert "Aa" not in rows(page)
    page.keyboard.press("ArrowRight")
    assert "Aa" in rows(page)


@pytest.mark.parametrize("policy", ["vote", "coalescent"])
def test_each_branch_shows_the_counts_of_its_row_in_the_table(visit, files, policy):
    rng, species = Random(4), [f"s{i}" for i in range(14)]
    trees = [zoo.random_tree(rng, rng.sample(species, 9), polytomy=0.2) for _ in range(12)]
    out = run_steps("out", files("t", naive.newick(trees)), on_conflict=policy)
    page, clades = visit(out), table(out / "clades.tsv")
    assert len(clades) > 5
    for row in clades:
        search(page, row["clade"])
        rival, other = int(row["rival_trees"]), int(row["against"]) - int(row["rival_trees"])
        shown = page.locator("#details .counts b").all_text_contents()
        assert shown == [row["decisive"], str(rival), str(other), row["undecided"]]
        for side, column in (("held", "trees_for"), ("against", "trees_against")):
            listed = page.locator(f"#trees-{side} li").all_text_contents()
            assert listed == row[column].replace(",", " ").split()
        if rival:
            expect(page.locator("#details")).to_contain_text(
                f"puts {row['rival_member']} closer to {row['rival_closer_to']} than to "
                f"{row['rival_than_to']}"
            )
        if row["q1"]:
            expect(page.locator("#details")).to_contain_text(
                f"Quartet frequencies {float(row['q1']):.2f}"
            )


@pytest.mark.parametrize("family", ["binary", "polytomies", "ladders", "studies", "islands"])
def test_the_page_opens_on_the_groups_of_the_figure(visit, files, family):
    out = run_steps("out", files("t", families.generate(family, 4000)))
    assert rows(visit(out)) == layer(out / "supertree.svg", "names")


def test_ages_are_drawn_to_scale_under_an_axis(visit, files):
    out = run_steps("out", files("t", "((A:10,B:10):30,C:40);"), branch_lengths="ages")
    page = visit(out)
    ticks = page.locator("#page-axis text").evaluate_all(
        "all => all.map(tick => [tick.textContent, +tick.getAttribute('x')])"
    )
    nodes = page.locator("#drawing circle[data-key]").evaluate_all(
        "all => all.map(node => +node.getAttribute('cx'))"
    )
    assert nodes == pytest.approx([dict(ticks)["40"], dict(ticks)["10"]])
    search(page, "c2")
    expect(page.locator("#details")).to_contain_text("Age 10, from 1 tree")


def test_hostile_names_stay_text_in_the_page_and_in_what_is_saved(visit, files):
    trees = files("<u>t.nwk", f"(('{HOSTILE}',B),C); (('{HOSTILE}',C),B); ((b,C),D);")
    out = run_steps("out", trees, taxonomy=files("tax", f"((B,C,D,'{HOSTILE}')'<u>taxon',E);"))
    page = visit(out)
    for text in ("<u>taxon", "c4", HOSTILE):
        search(page, text)
        assert page.locator("img, u").count() == 0
    expect(page.locator("#details h3")).to_have_text(HOSTILE)
    expect(page.locator(".witness")).to_contain_text(f"puts {HOSTILE} closer")
    expect(page.locator(".contest")).to_contain_text(HOSTILE)
    expect(page.locator("#answer")).to_contain_text("set exact_names")
    figure = ElementTree.fromstring(saved(page, "#save-svg"))
    assert {HOSTILE, "<u>taxon"} <= {text.text for text in figure.iter(f"{SVG}text")}
    assert saved(page, "#save-newick") == (out / "supertree.nwk").read_text()


@pytest.mark.parametrize("shape", ["ladder", "components"])
def test_large_trees_open_folded_and_are_searchable(visit, files, shape):
    text = zoo.ladder_text([f"n{i}" for i in range(100_000)])
    if shape == "components":
        text = "".join(f"((n{i},b{i}),c{i});" for i in range(40_000))
    out = run_steps("out", files("t", text))
    page = visit(out)
    assert "n777" not in rows(page)
    search(page, "n777")
    assert "n777" in rows(page)
    page.click("#reset-view")
    page.click("#unfold-all")
    assert page.locator("#drawing *").count() < 1000
    assert saved(page, "#save-newick") == (out / "supertree.nwk").read_text()
    search(page, "nobody")
    expect(page.locator("#search-status")).to_have_text("No match")


def test_what_is_cut_for_size_is_said(visit, files, monkeypatch):
    monkeypatch.setattr(tree_data, "MAX_TREE_BYTES", 0)
    monkeypatch.setattr(tree_data, "ROWS_WHEN_CUT", 10)
    page = visit(run_steps("out", files("t", families.generate("binary", 1000))))
    expect(page.locator("#supertree")).to_contain_text("All of it is in supertree.nwk")
    expect(page.locator("#extent-note")).to_contain_text("All 200 species")
    page.focus("#viewport")
    page.keyboard.press("Home")
    page.keyboard.press("End")
    expect(page.locator("#details")).to_contain_text("no room for these species")
    search(page, "nobody")
    expect(page.locator("#search-status")).to_have_text("Not among the names on this page")


def test_the_largest_published_tree_fits_in_15_mb(visit, shared, tmp_path):
    out = run_steps(tmp_path, shared / "data/profiles/plants_123k")
    assert (out / "report.html").stat().st_size < 15_000_000
    page = visit(out)
    search(page, "zea mays")
    assert "Zea mays" in rows(page)


def test_a_taller_window_shows_more_rows(visit, files):
    out = run_steps("out", files("t", zoo.ladder_text([f"s{i}" for i in range(240)])))
    page = visit(out, viewport={"width": 1100, "height": 600})
    rows = page.locator("#drawing text.row")
    before = rows.count()
    page.set_viewport_size({"width": 1100, "height": 3000})
    expect(rows).not_to_have_count(before)
