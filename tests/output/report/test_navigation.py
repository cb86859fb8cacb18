"""Back, Forward, a return to the page, the focus and the search."""

from random import Random

import naive
import pytest
import zoo
from figures import saved, search
from helpers import run_steps
from playwright.sync_api import expect


def rows(page):
    return page.locator("#drawing text.row")


def go(page, steps):
    """Playwright's own `go_back` waits in vain in Firefox if the page stays."""
    page.evaluate(
        """steps => new Promise(done => {
            addEventListener("popstate", () => setTimeout(done), {once: true});
            history.go(steps);
        })""",
        steps,
    )


def toggle_last_row(page):
    page.focus("#viewport")
    for key in ("Home", "End", "Enter"):
        page.keyboard.press(key)
    return rows(page).all_text_contents()


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    folder, rng = tmp_path_factory.mktemp("large"), Random(0)
    tree = zoo.random_tree(rng, [f"sp{i}" for i in range(900)], polytomy=0)
    (folder / "t").write_text(naive.newick([tree, tree]))
    return run_steps(folder / "out", folder / "t")


def test_back_from_a_cards_link_returns_to_the_card(visit, example):
    page = visit(example, viewport={"width": 1000, "height": 400})
    link = page.locator(".contest a[data-node]").first
    link.scroll_into_view_if_needed()
    link.click()
    expect(page.locator("#details")).to_contain_text("Contested")
    expect(link).not_to_be_in_viewport()
    go(page, -1)
    expect(link).to_be_in_viewport()


def test_back_and_forward_keep_the_folds_around_a_search(visit, large):
    page = visit(large)
    opening = rows(page).all_text_contents()
    mine = toggle_last_row(page)
    assert mine != opening
    title = page.inner_text("#details h3")
    search(page, "sp123")
    found = rows(page).all_text_contents()
    assert found != mine
    go(page, -1)
    expect(rows(page)).to_have_text(mine)
    expect(page.locator("#details h3")).to_have_text(title)
    go(page, 1)
    expect(rows(page)).to_have_text(found)


def test_links_to_sections_leave_the_folds_alone(visit, large):
    page = visit(large)
    before = toggle_last_row(page)
    page.click("nav a[href='#methods']")
    go(page, -1)
    expect(rows(page)).to_have_text(before)
    page.click("nav a[href='#supertree']")
    page.click("#fold")
    after = rows(page).all_text_contents()
    assert after != before
    go(page, -1)
    expect(rows(page)).to_have_text(after)


@pytest.mark.parametrize("way", ["back", "reload"])
def test_a_return_to_the_page_has_the_menus_the_drawing_and_the_caption_agree(visit, large, way):
    page = visit(large)
    mine = toggle_last_row(page)
    expect(page.locator("#drawing .number").first).to_have_text("2/0")
    page.select_option("#numbers", "none")
    if way == "back":
        page.goto("about:blank")
        page.evaluate("setTimeout(() => history.back())")  # or it may leave before it answers
    else:
        page.reload()
    expect(rows(page)).to_have_text(mine)
    expect(page.locator("#numbers")).to_have_value("none")
    expect(page.locator("#drawing .number")).to_have_count(0)
    assert "Numbers" not in saved(page, "#save-svg")


def test_a_reload_forgets_the_view_of_another_tree(visit, files):
    page = visit(run_steps("out", files("t", "(((A,B),C),D);")))
    search(page, "c3")
    page.click("#fold")
    run_steps("out", files("t", "((A,B),(C,D));"))
    page.reload()
    expect(rows(page)).to_have_text(list("ABCD"))


def test_the_tree_has_the_focus_after_the_last_zoom_out(visit, large):
    page = visit(large)
    search(page, "sp123")
    page.focus("#zoom-out")
    while page.is_visible("#zoom-out"):
        page.keyboard.press("Enter")
    assert page.evaluate("document.activeElement.id") == "viewport"


def test_search_finds_names_as_they_are_typed(visit, files):
    typed = {
        "Carex sørensenii": "sorensenii",
        "Łomnickia a": "lomnickia",
        "Cæsalpinia b": "caesalpinia",
        "Poa weißii": "WEISSII",
        "Salix ×rubens": "salix x rubens",
        "Mentha x piperita": "mentha × piperita",
        "Hosta \u2019Blue\u2019": "hosta 'blue'",
    }
    page = visit(run_steps("out", files("t", "(" + ",".join(f"'{n}'" for n in typed) + ");")))
    for name, text in typed.items():
        search(page, text)
        expect(page.locator("#details h3")).to_have_text(name)
