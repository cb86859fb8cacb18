"""What the page says is true of the run, and leads to its items."""

import json
import re
from pathlib import Path
from random import Random

import naive
import pytest
import zoo
from helpers import run_steps, summary, table
from playwright.sync_api import expect

import cladeweave
from cladeweave._evidence.chosen import input_clades_among
from cladeweave._trees.arrays import ints_of

FREE = "((A:1,B:1):2,C:3); ((A:2,D:2):1,C:3);"
GENES = "((A,B),C,(D,O)); ((A,B),C,(D,O)); ((A,C),B,(D,O)); ((A,B),D,(C,O));"


def rows(page, name):
    return page.locator(f"[data-table={name}] tbody tr")


@pytest.mark.parametrize("taxonomy", [None, "((A,B,D)X,C);"])
def test_a_tree_that_placement_chose_is_not_the_only_one(visit, files, taxonomy):
    more = {"taxonomy": files("x.nwk", taxonomy)} if taxonomy else {}
    out = run_steps("out", files("t", FREE), branch_lengths="ages", **more)
    assert (summary(out)["clades"], summary(out)["unique"]) == (2, False)
    expect(visit(out).locator(".lead")).to_contain_text("is not the only one that fits")


@pytest.mark.parametrize("placement", ["highest", "together", "lowest"])
def test_a_tree_is_unique_just_if_the_naive_build_resolves_it(placement):
    found = set()
    for seed in range(150):
        trees = zoo.samples(Random(seed), contract=0)
        is_binary = len(naive.build(trees)) == max(len(naive.species_of(trees)) - 2, 0)
        assert cladeweave.supertree(naive.newick(trees), placement=placement).unique == is_binary
        found.add(is_binary)
    assert found == {False, True}


def test_the_clades_that_an_input_tree_has_are_the_naive_ones():
    for seed in range(50):
        trees = zoo.samples(Random(seed))
        (whole,) = naive.parse(cladeweave.supertree(naive.newick(trees)).newick)
        profile = zoo.prepared([whole, *trees]).trees
        parts = (range(1, len(trees) + 1), range(1))
        forest, tree = (profile.subset(ints_of(part)).forest for part in parts)
        marks = input_clades_among(forest, tree)
        given = {frozenset(naive.leaves(t)) for t in trees}.union(*map(naive.clades, trees))
        expected = sum(clade in given for clade in naive.clades(whole))
        assert sum(marks[node] for node in tree.clades()) == expected


def test_the_methods_do_not_count_an_input_clade_as_chosen_by_ages(visit, files):
    trees = "((A:1,B:1):2,C:3); ((A:2,D:2):1,C:3); (((D:0.2,E:0.2):0.3,F:0.5):2.5,C:3);"
    text = visit(run_steps("out", files("t", trees), branch_lengths="ages")).inner_text("#methods")
    assert "We kept 3 other clades just as an input tree has them" in text
    assert "we chose" not in text


def test_roots_that_do_not_matter_get_no_warning(visit, files):
    page = visit(run_steps("out", files("t", GENES), on_conflict="coalescent"))
    expect(page.locator(".lead")).to_contain_text("Neither finding depends on the roots")
    expect(page.locator("#answer")).not_to_contain_text("rests on")
    expect(page.locator("#input")).to_contain_text("inferred the root of 4 trees")


def test_warnings_bear_on_the_list_and_the_gravest_is_first(visit, files):
    trees = (
        "((Ficus_alba,Ficus_nigra),(Quercus_robur,Morus_alba));"
        "((Ficus_alba,ficus_nigra),(quercus_robur,Morus_alba));"
    )
    wanted = ["Ficus_alba", "Morus_alba", "Ficus_nigra", "Zea_mays"]
    Path("genera.csv").write_bytes(
        "genus,family\nHoupoëa,Magnoliaceae\nFicus,Moraceae\nMorus,Moraceae\nQuercus,Fagaceae\n".encode(
            "cp1252"
        )
    )
    listed = files("l", "\n".join(wanted))
    out = run_steps("out", files("t", trees), species_list=listed, taxonomy="genera.csv")
    page = visit(out)
    first, second = page.locator(".warnings li").all_text_contents()
    assert first.startswith("left out 1 species")
    assert "spellings of 1 name: 'Ficus_nigra'" in second
    assert re.search("not UTF-8.*uercus|uercus.*not UTF-8", " ".join(summary(out)["warnings"]))
    expect(page.locator("#methods")).to_contain_text("We left out 1 more (Zea mays)")
    page.click(".lead a[href='#left_out']")
    expect(rows(page, "left_out")).to_have_text(["Zea mays"])


def test_without_scripts_every_warning_is_printed(visit, files):
    settings = {"exclude": "nobody", "burnin": "1%", "min_support": 50}
    out = run_steps("out", files("t", FREE), **settings)
    page = visit(out, java_script_enabled=False)
    page.emulate_media(media="print")
    assert page.locator(".warnings li:visible").count() == len(summary(out)["warnings"]) > 2


def test_the_two_halves_of_the_root_edge_are_one_reading(visit, files):
    genes = "((A,B),(C,D));" * 60 + "((A,C),(B,D)); ((A,D),(B,C));" * 10
    page = visit(run_steps("out", files("t", genes), on_conflict="coalescent"))
    page.get_by_role("link", name="1 sorting").click()
    expect(rows(page, "clades")).to_have_count(1)


def test_a_well_supported_edge_is_not_unresolved(files):
    """Too few genes to reject a polytomy at each of many edges."""
    gene = zoo.ladder_text([f"s{i}" for i in range(30)])
    out = run_steps("out", files("t", gene * 5), on_conflict="coalescent")
    clades = [row for row in table(out / "clades.tsv") if row["reading"]]
    assert min(float(row["polytomy_p"]) for row in clades) > 0.05
    assert {(row["standing"], row["reading"]) for row in clades} == {("firm", "clear")}


def test_a_whole_name_finds_all_that_a_part_of_it_does_and_rows_lead_to_the_tree(visit, files):
    names = ["Cycas_a", "Cycas_b", *(f"Genus{c}_x" for c in "abcdefghijklmn")]
    page = visit(run_steps("out", files("t", zoo.ladder_text(names))))
    counts = []
    for text in ("Cyca", "Cycas"):
        page.fill("#clades input", text)
        counts.append(page.inner_text("#clades [role=status]"))
    assert counts == ["1 to 10 of 14"] * 2
    listed = json.loads(page.text_content("#table-data"))["clades"]["rows"]
    assert len({row[1] for row in listed}) == len(listed)
    link = rows(page, "clades").first.locator("a")
    clade = link.inner_text()
    link.click()
    expect(page.locator("#details")).to_contain_text(clade)


def test_adjusted_ages_and_the_proof_can_be_found(visit, files):
    trees = "(((A:6,B:6):4,D:10):2,E:12);" + "(((A:5,C:5):5,D:10):2,E:12);" * 3
    trees += "((A,B),C); ((A,C),B); ((A,B),C);"
    out = run_steps("out", files("t", trees), branch_lengths="ages")
    page, count = visit(out), summary(out)["branch_lengths"]["nodes"]["adjusted"]
    expect(page.locator(".warnings")).to_contain_text("the split of A from B")
    page.click("#adjusted a")
    assert rows(page, "ages").count() == count > 0
    page.click(".lead a[href='#proofs']")
    expect(page.locator("#proofs h2")).to_be_in_viewport()
