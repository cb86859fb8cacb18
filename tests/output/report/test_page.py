"""What the report says, in a real browser."""

import re
from random import Random

import naive
import pytest
import zoo
from helpers import run_steps, table
from playwright.sync_api import expect

COIN_TOSS = "((((A,B),C),D),O); ((((A,B),D),C),O);" + "((A,B),O);" * 100
GENES = "((A,B),C,(D,O)); ((A,B),C,(D,O)); ((A,C),B,(D,O)); ((A,B),D,(C,O));"
DATED = "((A:1,B:1):1,C:2); ((A:1,C:1):1,B:2);"

RANKED_SYNTHESIS = [
    "(Redelings & Holder 2017)", "Redelings BD, Holder MT (2017). A supertree pipeline",
    "(Redelings & Holder 2024)", "Redelings BD, Holder MT (2024). Speeding up",
]  # fmt: skip
GUIDE_TREE = [
    "guide tree", "Semple & Steel 2000", "Semple C, Steel M (2000). A supertree method",
    "McArthur et al. 2024", "Huttley G (2024). Spectral cluster supertree",
]  # fmt: skip


def test_the_tree_and_what_to_trust_come_before_the_proof(visit, example):
    page = visit(example)
    expect(page.locator("h1")).to_have_text("Supertree of 32 species from 9 trees")
    expect(page.locator(".lead")).to_contain_text("vote policy kept 30 of 31")
    expect(page.locator("#supertree")).to_contain_text("the root that joins them is no finding")
    ids = page.locator("main > section").evaluate_all("all => all.map(section => section.id)")
    assert ids == [
        "answer",
        "supertree",
        "contested",
        "suspects",
        "lists",
        "proofs",
        "input",
        "methods",
    ]


def test_a_coin_toss_is_shown_as_one_beside_its_rival(visit, files):
    page = visit(run_steps("out", files("t", COIN_TOSS)))
    assert page.locator(".contest .counts b").all_text_contents()[:3] == ["1", "1", "0"]
    assert set(page.locator(".contest .triplet i").all_text_contents()) > {"C", "D"}
    assert "1/1" in page.locator("#drawing text").all_text_contents()


@pytest.mark.parametrize("seed", range(3))
def test_the_leading_figures_are_those_of_the_tables(visit, files, seed):
    rng = Random(seed)
    model = zoo.random_tree(rng, [f"s{i}" for i in range(25)])
    samples = [
        naive.restrict(model, set(rng.sample(sorted(naive.leaves(model)), 12))) for _ in range(8)
    ]
    trees = [*samples, *(zoo.with_swap(rng, tree) for tree in samples[:3])]
    out = run_steps("out", files("t", naive.newick(trees)))
    page, clades = visit(out), table(out / "clades.tsv")
    tiles = {"firm": "firm", "contested-count": "contested", "untested": "untested"}
    for tile, standing in tiles.items():
        count = sum(row["standing"] == standing for row in clades)
        expect(page.locator(f"#{tile} b")).to_have_text(str(count))
    forced = sum(row["forced"] == "yes" for row in clades)
    expect(page.locator("#forced b")).to_have_text(str(forced))
    alone = sum(row["standing"] == "firm" and row["decisive"] == "1" for row in clades)
    assert (f"{alone} on one tree alone" in page.inner_text("#firm")) == (alone > 0)

    rejected = {row["id"]: int(row["rejected"]) for row in table(out / "trees.tsv")}
    listed = page.locator("#suspect-trees b").all_text_contents()
    assert rejected[listed[0]] == max(rejected.values())
    first = table(out / "species.tsv")[0]["species"]
    expect(page.locator("#suspect-species b").first).to_have_text(first)


def test_gene_trees_lead_with_quartets_and_own_up_to_their_root(visit, files):
    page = visit(run_steps("out", files("t", GENES), on_conflict="coalescent"))
    expect(page.locator("#trust li").first).to_contain_text("local posterior")
    expect(page.locator("#discordance .edge").first).to_contain_text("unresolved")
    expect(page.locator("#supertree")).to_contain_text("The root is arbitrary")
    expect(page.locator(".lead")).to_contain_text("0 of 3 clades are well supported")
    expect(page.locator("#answer")).not_to_contain_text("incompatible")
    expect(page.locator("#answer")).not_to_contain_text("contested")
    expect(page.locator(".warnings")).to_contain_text("root is arbitrary")


def test_a_reference_is_what_the_page_draws(visit, files):
    reference = files("r", "[&R](((A,C),D),B);")
    page = visit(run_steps("out", files("t", "(((A,B),C),D);"), reference=reference))
    expect(page.locator("h1")).to_contain_text("Reference tree of 4 species, held against 1 tree")
    assert page.locator("#drawing text.row").all_text_contents() == ["B", "D", "A", "C"]


@pytest.mark.parametrize(
    ("trees", "settings", "cited", "uncited"),
    [
        (DATED, {}, ["Fast compatibility testing", "Aho AV"], ["Sayyari", "Redelings"]),
        (DATED, {"on_conflict": "ranked"}, RANKED_SYNTHESIS, ["Sayyari", "Semple"]),
        (DATED, {"branch_lengths": "distances"}, ["Binet M"], ["isotonic"]),
        (DATED, {"branch_lengths": "ages"}, ["isotonic"], ["Binet"]),
        (GENES, {"on_conflict": "coalescent"}, ["Sayyari E", "Liu L", "Mirarab S"], ["Willson"]),
        ("((A,B)X,C); (X,D);", {"nested_taxa": True}, ["nested taxa"], ["BuildST"]),
    ],
)
def test_the_methods_cite_what_the_run_used(visit, files, trees, settings, cited, uncited):
    text = visit(run_steps("out", files("t", trees), **settings)).inner_text("#methods blockquote")
    assert [words for words in (*cited, *uncited) if words in text] == cited


def test_the_methods_own_up_to_a_guide_tree(visit, files):
    for count, expected in ((200, GUIDE_TREE), (30, [])):
        trees = files("t", naive.newick(zoo.scattered(0, count=count)[1]))
        text = visit(run_steps("out", trees)).inner_text("#methods")
        assert [words for words in GUIDE_TREE if words in text] == expected


@pytest.mark.parametrize(
    ("trees", "settings", "count"),
    [
        # The first has the outgroup, the second no root to find, and the third is pruned away.
        ("(O,A,(B,C)); (A,B); (A,A,B,B); (A,B,(C,D)); (A,C,(B,D));", {"duplicates": "prune"}, 2),
        # The family is cut into three trees.
        ("[&U](((A,B),C),((A,B),D),((A,C),(E,F))); [&R]((A,B),C);", {"duplicates": "paralogs"}, 3),
    ],
)
def test_a_page_gives_one_count_of_inferred_roots(visit, files, trees, settings, count):
    out = run_steps(
        "out", files("t", trees), outgroup="O", unrooted="infer", on_conflict="vote", **settings
    )
    text = visit(out).text_content("main")
    patterns = (
        r"inferred roots, in (\d+)",
        r"inferred the root of (\d+)",
        r"rooted (\d+) unrooted",
    )
    assert [re.findall(pattern, text) for pattern in patterns] == [[str(count)]] * 3


def test_tables_sort_filter_and_page(visit, files):
    text = "".join(zoo.ladder_text([f"c{c}n{i}" for i in range(c + 2)]) for c in range(40))
    trees = visit(run_steps("out", files("t", text))).locator("[data-table=trees]")
    first = trees.locator("tbody td").first
    trees.get_by_role("button", name="Next").click()
    expect(first).to_have_text("t:11")
    for expected in ("t:1", "t:40"):
        trees.get_by_role("button", name="Species").click()
        expect(first).to_have_text(expected)
    trees.locator("input").fill("t:27")
    expect(trees.locator("tbody tr")).to_have_count(1)


def test_a_species_has_one_colour_in_all_trees_of_a_witness(visit, example):
    dots = visit(example).locator(".witness circle")
    pairs = dots.evaluate_all(
        "all => all.map(dot => [dot.nextElementSibling.textContent, dot.getAttribute('fill')])"
    )
    assert len(pairs) == 6
    assert len(set(map(tuple, pairs))) == len({colour for _, colour in pairs}) == 3


def test_without_scripts_in_print_and_in_a_narrow_window(visit, example):
    page = visit(example, java_script_enabled=False)
    for media in ("screen", "print"):
        page.emulate_media(media=media)
        for part in ("h1", "#supertree noscript svg", ".contest", ".witness svg"):
            expect(page.locator(part).first).to_be_visible()
    narrow = visit(example, viewport={"width": 340, "height": 700})
    assert narrow.evaluate("document.documentElement.scrollWidth") <= 340
