"""The viewer draws what the figure does, on the screen, in saved files and on paper."""

import re
from xml.etree import ElementTree

import pytest
from figures import (
    assert_is_readable,
    coordinates,
    crowded,
    layer,
    saved,
    shapes,
    with_gene_flow,
)
from helpers import run_steps

import cladeweave
from cladeweave._output.figure import style
from cladeweave._output.figure.outline import Outliner

STRAIN = "Salmonella_enterica_serovar_Typhimurium_{}_genome_{}_of_the_national_reference_collection"


def marks(figure):
    """The look and the place of every shape and text, but for the caption."""
    found = []
    for e in shapes(figure):
        if e.tag.endswith(("rect", "title")) or e.get("font-size") == "10.5":
            continue
        look = [e.get(key, "") for key in ("fill", "stroke", "stroke-dasharray", "font-style")]
        place = [float(e.get(key)) for key in ("x", "y", "cx", "cy", "r") if e.get(key)]
        form = re.sub("[^A-Za-df-z]", "", e.get("d", ""))
        found.append(([form, "".join(e.itertext()), *look], coordinates(e) if form else place))
    return found


def assert_are_the_same(page, out):
    ours = marks(ElementTree.fromstring(saved(page, "#save-svg")))
    for look, place in marks(ElementTree.parse(out / "supertree.svg").getroot()):
        twins = (m for m in ours if m[0] == look and m[1] == pytest.approx(place, abs=0.02))
        twin = next(twins, None)
        assert twin, (look, place)
        ours.remove(twin)
    assert ours == []


def on_screen(page, selector):
    markup = "all => all.map(svg => new XMLSerializer().serializeToString(svg))"
    return [ElementTree.fromstring(own) for own in page.locator(selector).evaluate_all(markup)]


@pytest.mark.parametrize("seed", range(8))
def test_the_saved_view_is_the_figure_and_the_screen_has_each_number_at_its_branch(
    visit, files, seed
):
    text, settings, groups = crowded(seed)
    settings |= {"groups": files("g.csv", groups)}
    out = run_steps("out", files("t", text), **settings)
    page = visit(out, viewport={"width": 1200 if seed % 2 else 600, "height": 700})
    assert_are_the_same(page, out)
    outline = Outliner(cladeweave.supertree(text, **settings)._evidence).outline()
    assert_is_readable(*on_screen(page, "#drawing"), outline, page.inner_text("#room-note"))


def test_arrows_taxa_and_placed_species_are_the_same_in_both(visit, files):
    out = run_steps("genes", files("t", with_gene_flow()), on_conflict="coalescent", outgroup="O")
    assert layer(out / "supertree.svg", "flow") == ["33%"]
    page = visit(out)
    assert page.locator("#drawing .arrow").count() == 1
    assert_are_the_same(page, out)
    out = run_steps(
        "list",
        files("t", "(((Rosa_a:1,Rosa_b:1):0.01,Rubus_a:1.01):3,Pinus_a:4.01);"),
        taxonomy=files("x", "(((Rosa_a,Rosa_b)Rosa,Rubus_a)Rosaceae,Pinus_a);"),
        species_list=files("l", "Rosa a\nRosa b\nRosa new\nRubus a\nPinus a"),
        branch_lengths="ages",
        figure="colours=taxa",
    )
    assert sorted(layer(out / "supertree.svg", "taxa")) == ["Rosa", "Rosaceae"]
    assert_are_the_same(visit(out), out)


def test_a_half_is_rounded_the_same_way_in_both(visit, files):
    trees = files("t", "((A,B),C);" * 5 + "((A,C),B);" * 3)
    out = run_steps("out", trees, on_conflict="vote", figure="numbers=percent")
    shown = visit(out).locator("#drawing .number").all_text_contents()
    assert shown == layer(out / "supertree.svg", "support") == ["62"]


@pytest.mark.parametrize("width", [360, 1200])
def test_names_that_differ_only_in_the_middle_stay_apart(visit, files, width):
    fields = [(f"str{a}", f"iso{b}") for a in (1, 2, 11) for b in (1, 2)]
    names = [STRAIN.format(*own) for own in fields]
    names += [f"{'a' * 70}{middle}{'z' * 70}" for middle in ("b", "c", "bb", "")]
    page = visit(
        run_steps("out", files("t", f"({','.join(names)});")),
        viewport={"width": width, "height": 700},
    )
    shown = page.locator("#drawing text.row").all_text_contents()
    assert len(set(shown)) == len(names)
    assert all("…" in name for name in shown)


def test_a_long_name_of_a_group_does_not_widen_the_page_on_a_phone(visit, files):
    groups = files("g.csv", f"species,group\nA,{'Long name ' * 12}\nB,{'x' * 120}\n")
    out = run_steps("out", files("t", "((A,B),C);"), groups=groups)
    page = visit(out, viewport={"width": 340, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_each_pie_and_name_is_whole_on_one_printed_page(visit, files):
    text, settings, _ = next(own for own in map(crowded, range(99)) if "s299" in own[0])
    page = visit(run_steps("out", files("t", text), **settings | {"figure": "pies=trees"}))
    page.click("#unfold-all")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    sheets, printed = on_screen(page, "#printed-tree svg"), []
    assert len(sheets) > 5
    for sheet in sheets:
        _, top, _, height = map(float, sheet.get("viewBox").split())
        axis = [
            float(e.get("y")) + float(e.get("height")) for e in shapes(sheet) if e.get("height")
        ]
        for e in shapes(sheet):
            if e.get("cy") or e.get("class") in ("row", "number"):
                y = float(e.get("cy") or float(e.get("y")) - 3)
                assert max([top, *axis]) <= y - (3.5 if e.text else style.PIE)
                assert y + (3.5 if e.text else style.PIE) <= top + height
                printed.append(e.text or "pie")
    whole = shapes(ElementTree.fromstring(saved(page, "#save-svg")))
    expected = [e.text or "pie" for e in whole if e.get("cy") or e.get("class") == "row"]
    assert sorted(own for own in printed if own[0] in "sp") == sorted(expected)
