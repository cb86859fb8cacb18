"""supertree.svg, and the overview of a large tree."""

import shutil
import subprocess
from collections import Counter
from itertools import combinations, pairwise
from math import dist
from random import Random
from xml.etree import ElementTree

import families
import naive
import pytest
import zoo
from figures import SVG, assert_is_readable, coordinates, crowded, elements, layer
from helpers import HOSTILE, run_steps, table

import cladeweave
from cladeweave._output.figure import numbers, outline, room, style
from cladeweave._output.figure.layout import ticks


def figure(files, text, **settings):
    return run_steps("out", files("t", text), **settings) / "supertree.svg"


def branches(text, **settings):
    return outline.Outliner(cladeweave.supertree(text, **settings)._evidence).outline().branches


def test_names_are_real_text_whatever_they_hold(files):
    path = figure(files, f"(('{HOSTILE}',Homo_sapiens),'\ufffe');")
    assert sorted(layer(path, "names")) == [HOSTILE, "Homo sapiens", "\ufffd"]
    tags = {element.tag.removeprefix(SVG) for element in ElementTree.parse(path).iter()}
    assert tags <= {"svg", "title", "rect", "g", "path", "circle", "text", "tspan"}


def test_branches_are_labelled_with_decisive_trees(files):
    path = figure(files, "((((A,B),C),D),O); ((((A,B),D),C),O);" + "((A,B),O);" * 100)
    counts = [f"{row['decisive']}/{row['against']}" for row in table("out/clades.tsv")]
    assert "1/1" in counts
    assert Counter(layer(path, "support")) == Counter(counts)


@pytest.mark.parametrize(
    ("kind", "values"),
    [("ages", {"A": "0", "B": "10", "C": "0"}), ("distances", {"A": "40", "B": "30", "C": "40"})],
)
def test_tips_lie_at_their_place_on_the_axis(files, kind, values):
    path = figure(files, "((A:20,B:10):20,C:40);", branch_lengths=kind)
    axis, names = (
        {e.text: float(e.get("x", 0)) for e in elements(path, n)} for n in ("axis", "names")
    )
    assert len({round(names[tip] - axis[value], 1) for tip, value in values.items()}) == 1


@pytest.mark.parametrize(("low", "high"), [(0, 1), (0, 166.2), (3, 3.001), (-2, 7e9), (0, 1e-7)])
def test_ticks_are_evenly_spaced_within_the_range(low, high):
    values = ticks(low, high)
    assert 3 <= len(values) <= 8
    assert low - 1e-6 * high <= values[0] < values[-1] <= high * (1 + 1e-6)
    steps = [b - a for a, b in pairwise(values)]
    assert steps == pytest.approx([steps[0]] * len(steps))


@pytest.mark.parametrize("seed", range(40))
def test_an_overview_is_the_tree_with_fewer_clades_and_counts_each_species_once(monkeypatch, seed):
    monkeypatch.setattr(outline, "WHOLE_UP_TO", 8)
    monkeypatch.setattr(outline, "OVERVIEW_ROWS", 8)
    rng = Random(seed)
    species = [f"s{i}" for i in range(rng.randint(9, 60))]
    tree = zoo.random_tree(rng, species, polytomy=rng.choice([0, 0.5]), ladder=seed % 4 == 0)
    shown = branches(naive.newick([tree]))
    rows = [branch for branch in shown if branch.kind != "open"]
    assert 2 <= len(rows) <= 8
    assert sum(row.size for row in rows) == len(species)

    # Names that the rows give must lie in a true clade of each ancestor's size.
    named = [set(branch.name.rstrip("…").split(", ")) - {""} for branch in shown]
    for place in reversed(range(1, len(shown))):
        named[shown[place].parent] |= named[place]
    groups = {*naive.clades(tree), frozenset(species), *(frozenset([s]) for s in species)}
    for branch, names in zip(shown, named, strict=True):
        if branch.kind != "rest":
            assert any(names <= group and len(group) == branch.size for group in groups)


@pytest.mark.parametrize("family", ["binary", "ladders", "studies"])
def test_the_groups_of_an_overview_are_of_like_size(family):
    rows = [b for b in branches(families.generate(family, 30_000)) if b.kind != "open"]
    assert outline.OVERVIEW_ROWS / 2 <= len(rows) <= outline.OVERVIEW_ROWS
    assert max(row.size for row in rows) < sum(row.size for row in rows) / 8


def test_groups_are_named_by_taxa_and_else_by_genera(files):
    def genus(name):
        return "(" + ",".join(f"{name}_sp{i}" for i in range(5)) + ")"

    names = [f"G{a}{b}us" for a in "abcdefgh" for b in "aeiou"]
    text = zoo.ladder_text([f"({genus(name)},{genus(name + 'a')})" for name in names])
    assert "Gaaus, Gaausa (10)" in layer(figure(files, text), "names")
    taxonomy = ",".join(f"({genus(n)},{genus(n + 'a')}){n}idae" for n in names)
    path = figure(files, text, taxonomy=files("taxonomy", f"({taxonomy});"))
    assert sorted(layer(path, "names")) == [f"{name}idae (10)" for name in names]


def test_the_key_explains_only_the_marks_that_are_drawn(files):
    marks = {"firm", "contested", "no decisive tree", "all agree", "range in the input"}
    for trees, expected in (
        ("((A:1,B:1):1,C:2);" * 2, {"firm", "all agree"}),
        ("((A:1,B:1):1,C:2); ((A:1,C:1):2,B:3);", {"firm", "contested", "range in the input"}),
    ):
        assert marks & set(layer(figure(files, trees, branch_lengths="ages"), "legend")) == expected


def test_the_figure_says_what_no_number_means_even_if_it_has_none(files):
    path = figure(files, "((A,B),(C,D),E);" * 50, on_conflict="coalescent")
    assert not layer(path, "support")
    assert "local posterior probability, if below 1" in " ".join(layer(path, "legend"))


def assert_draws_all(result):
    figure = ElementTree.fromstring(result.svg)
    caption = " ".join(figure.find(f"{SVG}g[@id='legend']").itertext())
    shown = outline.Outliner(result._evidence).outline()
    assert_is_readable(figure, shown, " ".join(caption.split()))


@pytest.mark.parametrize("seed", range(60))
def test_no_number_is_nearer_to_another_branch_and_nothing_is_lost_unsaid(seed):
    text, settings, _ = crowded(seed)
    assert_draws_all(cladeweave.supertree(text, **settings))


def test_the_plants_have_every_pie_and_posterior_and_the_forest_every_taxon(shared):
    folder = shared / "data/megatrees/plants"
    assert_draws_all(
        cladeweave.supertree(shared / "data/profiles/plants_1kp", branch_lengths="substitutions")
    )
    forest = cladeweave.supertree(
        folder / "megatree.nwk.xz",
        taxonomy=folder / "genera.csv",
        species_list=folder / "bci.txt",
        branch_lengths="ages",
    )
    assert_draws_all(forest)
    assert ">Nectandra<" in forest.svg


def test_the_caption_names_a_taxon_that_has_no_room(files, monkeypatch):
    trees = "(((A:1,B:1):0,(C:1,D:1):0):0,(E:0,F:0):1);"
    settings = {"taxonomy": files("x", "(((A,B)Aidae,(C,D)Cidae)Both,(E,F)Eidae);")}
    path = figure(files, trees, branch_lengths="distances", **settings)
    assert sorted(layer(path, "taxa")) == ["Aidae", "Both", "Cidae", "Eidae"]
    monkeypatch.setattr(room.Room, "is_free", lambda *_: False)
    path = figure(files, trees, branch_lengths="distances", **settings)
    assert "no room to name Both, Eidae, Aidae, Cidae." in " ".join(layer(path, "legend"))


@pytest.mark.parametrize(
    ("value", "shown"), [(0.949894, "0.94"), (0.95, "0.95"), (0.625, "0.62"), (0.996, "1")]
)
def test_a_posterior_stays_on_its_side_of_the_limit(value, shown):
    assert numbers.probability(value) == shown


def test_colours_by_taxon_reach_most_groups_of_a_large_tree_of_small_genera(files):
    species = [f"G{chr(97 + i % 26)}{chr(97 + i // 26)}us_sp" for i in range(600)]
    text = naive.newick([zoo.random_tree(Random(1), species, polytomy=0)])
    names = elements(figure(files, text, figure="colours=taxa"), "names")
    assert sum(name.get("fill") in style.PALETTE for name in names) > len(names) / 2


def test_a_wedge_has_a_stripe_for_each_group_as_wide_as_its_share(files, monkeypatch):
    monkeypatch.setattr(outline, "WHOLE_UP_TO", 2)
    monkeypatch.setattr(outline, "OVERVIEW_ROWS", 2)
    groups = files("g.csv", "species,group\nA,x\nB,x\nC,y\n")
    path = figure(files, "(((A,B),(C,D)),((E,F),(G,H)));", groups=groups)
    heights = {e.get("fill"): coordinates(e)[-1] for e in elements(path, "branches")}
    assert [heights[fill] / heights[style.WASH] for fill in style.PALETTE[:2]] == [0.5, 0.25]


def cielab(colour):
    channels = (int(colour[i : i + 2], 16) / 255 for i in (1, 3, 5))
    linear = [((value + 0.055) / 1.055) ** 2.4 for value in channels]
    x, y, z = (
        sum(w * c for w, c in zip(weights, linear, strict=True)) ** (1 / 3)
        for weights in (
            (0.4339, 0.3762, 0.1899),
            (0.2126, 0.7152, 0.0722),
            (0.0177, 0.1095, 0.8728),
        )
    )
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


def test_the_colours_of_names_are_dark_and_far_apart():
    colours = list(map(cielab, style.PALETTE))
    assert max(lightness for lightness, _, _ in colours) < 50
    assert min(dist(*pair) for pair in combinations(colours, 2)) > 30


def test_the_four_colours_differ_in_lightness_alone():
    lightness = [cielab(colour)[0] for colour in style.SHARES]
    assert all(lighter - darker > 7 for darker, lighter in pairwise(lightness))


def test_figtree_opens_the_annotated_tree(files):
    if not shutil.which("figtree"):
        pytest.skip("FigTree is not on PATH")
    trees = "((Aus:1,'B''s':1):1,Cus:2); ((Aus:1,Cus:1):2,'B''s':3);"
    out = run_steps("out", files("t", trees), branch_lengths="ages")
    command = ["figtree", "-graphic", "SVG", out / "supertree.annotated.nex", "drawn.svg"]
    subprocess.run(command, check=True, capture_output=True)
    texts = {text.text for text in ElementTree.parse("drawn.svg").iter(f"{SVG}text")}
    assert {"Aus", "B's", "Cus"} <= texts
