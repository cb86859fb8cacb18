"""What a figure for a paper must not lose: on the page, in saved files and in print."""

import re
import shutil
import subprocess
from itertools import combinations, groupby
from math import dist
from random import Random
from xml.etree import ElementTree

import naive
import pytest
import zoo
from figures import SVG, elements, layer, saved
from helpers import run_steps, table
from playwright.sync_api import expect

from cladeweave._output.figure import layout, style
from cladeweave._output.report import lists

LONG = "Bacillus_" + "very_long_" * 12
WIDE_RANGE = "((A:1,B:1):9,C:10);" * 2 + "((A:12,B:12):8,C:20);"


def many_species(count):
    return naive.newick([zoo.random_tree(Random(0), [f"sp{i}" for i in range(count)], polytomy=0)])


def crowded_genes():
    """Weak edges so short that their nodes lie on each other."""
    rng, species = Random(3), [f"s{i}" for i in range(24)]
    model = zoo.random_tree(rng, species, polytomy=0)
    genes = [zoo.with_swap(rng, zoo.with_swap(rng, model)) for _ in range(4)]
    text = naive.newick(genes).replace("),", "):0.001,").replace("))", "):0.001)")
    text = text.replace("))", "):0.001)")
    for name in species:
        text = text.replace(f"{name},", f"{name}:1,").replace(f"{name})", f"{name}:1)")
    return text


def saved_figure(page):
    return ElementTree.fromstring(saved(page, "#save-svg"))


def printed(page):
    if not shutil.which("pdftotext") or page.context.browser.browser_type.name != "chromium":
        pytest.skip("printing needs Chromium and pdftotext")
    page.pdf(path="report.pdf")
    return subprocess.run(["pdftotext", "report.pdf", "-"], capture_output=True, text=True).stdout


def rows_of(figure):
    return ["".join(t.itertext()) for t in figure.iter(f"{SVG}text") if t.get("class") == "row"]


def test_the_axis_holds_every_bar(visit, files):
    out = run_steps("out", files("t", WIDE_RANGE), branch_lengths="ages")
    root, inner = (
        [float(x) for x in bar.get("d")[1:].replace("H", " ").split()]
        for bar in elements(out / "supertree.svg", "ranges")
    )
    assert root[0] == layout.LEFT
    assert (root[2] - root[0]) / (inner[2] - inner[0]) == pytest.approx(10 / 11, rel=1e-3)
    page = visit(out)
    page.fill("#search", "c2")
    page.press("#search", "Enter")
    page.click("#zoom-in")
    bar = page.locator(f'#drawing path[stroke="{style.RANGE}"]').evaluate(
        "bar => bar.getBBox().width"
    )
    assert bar == pytest.approx(page.evaluate("treeViewer.layout.treeWidth") * 11 / 12)


def test_weak_values_are_all_drawn_and_nothing_overlaps(visit, files):
    out = run_steps(
        "out", files("t", crowded_genes()), on_conflict="coalescent", branch_lengths="distances"
    )
    posteriors = [float(r["local_posterior"]) for r in table(out / "clades.tsv") if r["q1"]]
    weak = sorted(p for p in posteriors if p < 0.995)
    assert len(weak) > 15
    page = visit(out)
    for drawn in (
        layer(out / "supertree.svg", "support"),
        page.locator("#drawing .number").all_text_contents(),
    ):
        assert sorted(map(float, drawn)) == pytest.approx(weak, abs=0.0101)
    for figure in (ElementTree.parse(out / "supertree.svg"), saved_figure(page)):
        rims = {
            tuple(float(c.get(key)) for key in ("cx", "cy", "r"))
            for c in figure.iter(f"{SVG}circle")
            if c.get("cx") != "14"
        }
        assert all(dist(a[:2], b[:2]) > a[2] + b[2] - 0.03 for a, b in combinations(rims, 2))
        numbers = [
            t for t in figure.iter(f"{SVG}text") if t.get("font-size") == str(style.SMALL_FONT)
        ]
        places = [(float(t.get("x")), float(t.get("y"))) for t in numbers]
        assert all(
            abs(a[0] - b[0]) > 17 or abs(a[1] - b[1]) > 6.9 for a, b in combinations(places, 2)
        )


def test_each_tile_leads_to_its_list(visit, example):
    page = visit(example)
    for tile in ("firm", "contested-count", "untested"):
        count = int(page.locator(f"#{tile} b").inner_text())
        page.click(f"#{tile} a")
        status = page.locator("#clades [role=status]")
        expect(status).to_contain_text(f"of {count}" if count else "No match")


def test_saving_and_printing_keep_every_row_and_every_warning(visit, files):
    trees = many_species(300) + "(sp1,Sp_1x,(sp2,sp2));"
    page = visit(
        run_steps("out", files("t", trees), exclude="nobody", support_max=10, min_length=0)
    )
    page.click("#unfold-all")
    assert page.evaluate("document.activeElement.id") == "viewport"
    assert len(rows_of(saved_figure(page))) == 301
    text = printed(page)
    assert {f"sp{i}" for i in range(300)} <= set(text.split())
    for words in (
        "'nobody'",
        "support_max have no effect",
        "for lack of branch",
        "Numbers: decisive",
    ):
        assert words in " ".join(text.split())


def test_long_names_stay_apart(visit, files):
    names = [f"{LONG}{middle}_{'tail_' * 12}end" for middle in ("one", "two")]
    out = run_steps("out", files("t", f"(({names[0]},{names[1]}),C);"))
    page, readable = visit(out), {name.replace("_", " ") for name in names}
    assert len(set(page.locator("#drawing text.row").all_text_contents())) == 3
    assert readable < set(rows_of(saved_figure(page)))
    assert readable < set(layer(out / "supertree.svg", "names"))


def test_search_ignores_accents_gives_context_and_back_returns(visit, files):
    trees = f"((Houpoëa_a,Other_b),{many_species(400).strip().removesuffix(';')});"
    page = visit(run_steps("out", files("t", trees)))
    page.fill("#search", "houpoea")
    page.press("#search", "Enter")
    expect(page.locator("#details h3")).to_have_text("Houpoëa a")
    assert page.locator("#drawing text.row").count() > 9
    page.fill("#search", "sp399")
    page.press("#search", "Enter")
    expect(page.locator("#extent-note")).to_contain_text("One clade")
    page.go_back()
    expect(page.locator("#extent-note")).to_contain_text("All 402 species")


def test_a_clade_has_one_name_everywhere(visit, files):
    trees = "(((Saguinus_a,Saguinus_b),Saguinus_c),O); (((Saguinus_a,Saguinus_c),Saguinus_b),O);"
    page = visit(run_steps("out", files("t", trees), on_conflict="ranked"))
    expect(page.locator(".contest h3")).to_have_text("Saguinus (Saguinus a to Saguinus b)")
    expect(page.locator(".contest .counts")).to_contain_text("1 decisive")
    page.click(".contest a[data-node]")
    expect(page.locator("#details h3")).to_have_text("Saguinus")


def test_the_methods_say_only_what_happened(files):
    def methods(**settings):
        out = run_steps("out", files("t", "(((A:1,B:1)90:1,C:1)40:1,D:1);"), **settings)
        return (out / "report.html").read_text().split('id="methods"')[1].split("</blockquote")[0]

    assert "ontracted" not in methods(min_support=10, min_length=0, burnin=1, duplicates="prune")
    assert "removed" not in methods(duplicates="prune", outliers="drop")
    assert "We contracted 1 edge with support below 50%" in methods(min_support=50)


def test_the_viewer_and_the_file_can_be_restyled(visit, files):
    groups = files("g.csv", "species,group\nA,<b>one\nB,<b>one\nC,two\n")
    settings = {"branch_lengths": "ages", "groups": groups, "figure": "cladogram,pies=none"}
    out = run_steps("out", files("t", WIDE_RANGE + "((A:1,C:1):1,B:2);"), **settings)
    figure = out / "supertree.svg"
    colours = {"".join(t.itertext()): t.get("fill") for t in elements(figure, "names")}
    assert colours == dict(zip("ABC", [style.PALETTE[0], *style.PALETTE[:2]], strict=True))
    assert not {"axis", "evidence"} & {g.get("id") for g in ElementTree.parse(figure).iter()}
    page = visit(out)
    expect(page.locator("#page-axis")).to_have_count(0)
    expect(page.locator("#key")).to_contain_text("<b>one")
    page.select_option("#shape", "lengths")
    page.select_option("#numbers", "percent")
    page.select_option("#colours", "none")
    expect(page.locator("#page-axis")).to_have_count(1)
    expect(page.locator("#drawing .number")).to_have_text("75")
    expect(page.locator("#drawing text.row[fill]")).to_have_count(0)


def test_a_list_leads_with_its_species_and_marks_those_placed(visit, files):
    trees, listed = (
        files("t", "((Rosa_a,Rosa_b),Pinus_a);"),
        files("l", "Rosa a\nRosa new\nPinus a"),
    )
    out = run_steps("out", trees, species_list=listed)
    page = visit(out)
    expect(page.locator(".lead")).to_have_text("The tree has all 3 listed species.")
    expect(page.locator("#placed-count")).to_contain_text("1 by their genus")
    assert "Rosa new*" in page.locator("#drawing text.row").all_text_contents()
    assert "Rosa new*" in layer(out / "supertree.svg", "names")


@pytest.mark.parametrize(("listed", "undated"), [(["Bb_new"], 1), (["Bb_new", "Cc_new"], 0)])
def test_the_warning_and_the_methods_count_the_undated_nodes_that_are_left(files, listed, undated):
    """Each genus gets an undated node, which stays only if two of its species are listed."""
    trees = files("t", "((Aa_a:1,Bb_a:1):1,Cc_a:2);")
    names = files("l", "\n".join(["Aa_a", "Aa_new" if undated else "", *listed]))
    out = run_steps("out", trees, species_list=names, branch_lengths="ages")
    bases = [row["estimate_basis"] for row in table(out / "clades.tsv")]
    assert bases.count("interpolated") == undated
    page = (out / "report.html").read_text()
    assert re.findall(r"(?:gives an age for|interpolated the age of) (\d+) node", page) == (
        ["1", "1"] if undated else []
    )


def backbone_and_clades():
    """Each clade's tree shares one species with the backbone, and one small study dissents."""
    ladders = (zoo.ladder_text([f"{genus}{i}" for i in range(30)]) for genus in "abc")
    return "(((a0,b0),c0),o);" + "".join(ladders) + "((x,y),z); ((x,z),y); ((x,a0),o);"


def test_clades_of_one_tree_do_not_clutter_the_figure(visit, files):
    trees = files("t", backbone_and_clades())
    out = run_steps("out", trees)
    figure, page = out / "supertree.svg", visit(out)
    counts = [f"{row['decisive']}/{row['against']}" for row in table(out / "clades.tsv")]
    others = sorted(count for count in counts if count not in ("1/0", "0/0"))
    assert counts.count("1/0") > 70
    assert sorted(layer(figure, "support")) == others != []
    assert sorted(page.locator("#drawing .number").all_text_contents()) == others
    assert not elements(figure, "evidence")
    assert "unless 1/0" in " ".join(layer(figure, "legend"))
    page.select_option("#numbers", "trees")
    assert "1/0" in page.locator("#drawing .number").all_text_contents()
    assert "1/0" in layer(run_steps("all", trees, figure="numbers=trees") / figure.name, "support")


def test_where_hardly_a_clade_is_forced_a_sentence_replaces_the_dashes(visit, files):
    ladder = zoo.ladder_text([f"a{i}" for i in range(70)]).strip().removesuffix(";")
    out = run_steps("out", files("t", f"(({ladder},o),p); ((a0,loose),o);"))
    forced = [row["forced"] for row in table(out / "clades.tsv")]
    assert 0 < forced.count("yes") < 4
    sentence = f"The input does not force {forced.count('no')} of the {len(forced)} clades."
    assert style.DASHED not in (out / "supertree.svg").read_text()
    assert sentence in " ".join(layer(out / "supertree.svg", "legend"))
    page = visit(out)
    expect(page.locator("#view-note")).to_contain_text(sentence)
    expect(page.locator(f'#drawing [stroke-dasharray="{style.DASHED}"]')).to_have_count(0)
    assert sentence in " ".join(saved_figure(page).itertext())


def test_a_saved_view_with_short_names_keeps_its_units(visit, files):
    page = visit(run_steps("out", files("t", WIDE_RANGE), branch_lengths="ages"))
    assert "Age, in the units of the input" in saved(page, "#save-svg")


def test_the_methods_for_one_tree_claim_no_synthesis(visit, files):
    trees, listed = files("t", "((Aa_a:1,Aa_b:1):1,Bb_a:2);"), files("l", "Aa a\nAa new\nBb a")
    out = run_steps("out", trees, species_list=listed, branch_lengths="ages")
    text = visit(out).inner_text("#methods blockquote")
    assert not re.findall("combined|ompatib|BUILD|decisive|median|isotonic", text)
    assert "pruned to 3 listed species" in text
    assert "ages were taken from the one dated tree" in text


def test_a_remark_gets_no_capital_that_would_change_a_path(visit, files):
    synonyms = files("names.csv", "name,accepted\nA,Z\n")
    page = visit(run_steps("out", files("t", "[&U](A,B,C);"), synonyms=synonyms, unrooted="infer"))
    transforms = page.locator(".warnings li, .notes li").evaluate_all(
        "all => all.map(li => [li.textContent.split(' ')[0], "
        "getComputedStyle(li, '::first-letter').textTransform])"
    )
    assert dict(transforms) == {"inferred": "uppercase", "the": "uppercase", str(synonyms): "none"}


def test_a_list_that_is_cut_has_clades_of_each_tile_and_the_doubtful_first(
    visit, files, monkeypatch
):
    monkeypatch.setattr(lists, "MAX_SPECIES_IN_CLADES", 0)
    monkeypatch.setattr(lists, "WEAKEST_CLADES", 2)
    monkeypatch.setattr(lists, "CLADES_OF_A_KIND", 1)
    # No tree is against the clade of D and E, but most have a polytomy there. Only the taxonomy
    # has that of P and Q.
    trees = "((A,B),C); ((A,C),B); ((D,E),F);" + "(D,E,F);" * 9 + zoo.ladder_text("STUVWXYZ")
    out = run_steps("out", files("t", trees), taxonomy=files("taxa", "((P,Q)Taxon,A);"))
    assert len({row["standing"] for row in table(out / "clades.tsv")}) == 3
    standings = visit(out).locator("#clades td:nth-child(7)").all_text_contents()
    assert [word for word, _ in groupby(standings)] == [
        "contested",
        "no decisive tree",
        "firm, on one tree alone",
    ]


def test_gene_trees_have_one_count_of_clades_in_doubt_and_no_empty_column(visit, files):
    out = run_steps(
        "out", files("t", crowded_genes()), on_conflict="coalescent", branch_lengths="substitutions"
    )
    page = visit(out)
    expect(page.locator("#discordance")).to_contain_text("These are 9 of the")
    in_doubt = re.findall(r"(\d+) (?:\w+ )?in doubt", page.inner_text("main"))
    assert in_doubt == [page.inner_text("#contested-count b")]
    assert "" not in page.locator("#trees tbody tr").first.locator("td").all_text_contents()


def test_gene_trees_say_that_inferred_roots_leave_their_support_alone(visit, files):
    genes = "((A,B),C,(D,O)); ((A,C),B,(D,O));"
    for mark, expected in (("[&U]", True), ("[&R]", False)):
        trees = files("t", genes.replace("((A", f"{mark}((A"))
        lead = visit(run_steps("out", trees, on_conflict="coalescent")).inner_text(".lead")
        assert ("depends on the roots" in lead) == expected


def test_print_keeps_the_key_with_the_tree_and_says_which_rows_it_has(visit, files):
    page = visit(run_steps("out", files("t", many_species(120) * 2)))
    pages = printed(page).split("\f")
    first = next(text for text in pages if re.search(r"^\s*sp\d+$", text, re.M))
    assert "for its rival" in first
    assert "Numbers: decisive" in first
    assert "1 to 10 of 118" in "".join(pages)


def test_an_overview_is_printed_on_one_page(visit, files):
    page = visit(run_steps("out", files("t", many_species(2000))))
    rows = page.locator("#drawing text.row").all_text_contents()
    assert len(rows) > 50
    assert any(all(row in text for row in rows) for text in printed(page).split("\f"))
