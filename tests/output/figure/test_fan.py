"""figure=fan."""

import re
from collections import Counter
from math import atan2, hypot, tau
from random import Random
from xml.etree import ElementTree

import families
import naive
import pytest
import zoo
from figures import SVG, elements, layer, with_gene_flow
from helpers import HOSTILE, run_steps

import cladeweave
from cladeweave._output.figure import outline, style


def fan(files, text, figure="fan", **settings):
    return run_steps("out", files("t", text), figure=figure, **settings) / "supertree.svg"


def rays(path):
    """Each branch's angle, where it starts and ends, and its colour."""
    return [
        (atan2(x, -y) % tau, hypot(a, b), hypot(x, y), own.get("stroke"))
        for own in elements(path, "branches")[0]
        for found in re.findall(r"M(\S+) ([^AL]+)L(\S+) ([^MA]+)", own.get("d"))
        for a, b, x, y in [map(float, found)]
    ]


def test_nodes_lie_on_the_rings_of_their_ages(files):
    path = fan(files, "(((A:10,B:10):20,C:30):10,D:40);", branch_lengths="ages")
    values = elements(path, "axis")[0].iter(f"{SVG}text")
    ring = {int(value.text): 3.5 - float(value.get("y")) for value in values}
    ages = sorted(
        [(40, 0), (40, 30), (30, 0), (30, 10), (10, 0), (10, 0)], key=lambda own: (-own[0], -own[1])
    )
    drawn = sorted((round(start), round(end)) for _, start, end, _ in rays(path))
    assert drawn == [(round(ring[old]), round(ring[young])) for old, young in ages]
    assert "The rings give the age" in " ".join(layer(path, "legend"))
    assert sorted(layer(path, "names")) == list("ABCD")


def test_thousands_of_tips_each_have_their_place_on_one_page_in_their_groups_colour(files):
    sizes = {"Alpha": 2000, HOSTILE: 900, "Gamma": 100}
    species = {group: [f"s{size}x{i}" for i in range(size)] for group, size in sizes.items()}
    clades = (naive.newick([zoo.random_tree(Random(0), own)]) for own in species.values())
    text = "(" + ",".join(clade.strip().removesuffix(";") for clade in clades) + ");"
    table = "".join(f"{name}\t{group}\n" for group, own in species.items() for name in own)
    path = fan(files, text, groups=files("g.tsv", f"species\tgroup\n{table}"))
    rim = max(end for _, _, end, _ in rays(path))
    tips = sorted((angle, colour) for angle, _, end, colour in rays(path) if end > rim - 0.1)
    assert len({round(angle, 4) for angle, _ in tips}) == 3000
    names = {e.text: e.get("fill") for e in elements(path, "groups")[0].iter(f"{SVG}text")}
    assert Counter(colour for _, colour in tips) == {names[g]: size for g, size in sizes.items()}
    root = ElementTree.parse(path).getroot()
    assert max(float(root.get("width")), float(root.get("height"))) < 1200
    assert "names of species are not shown" in " ".join(layer(path, "legend"))


def test_groups_that_the_rim_cannot_name_are_counted(files):
    text = zoo.ladder_text([f"s{i}" for i in range(1000)])
    table = "".join(f"s{i},g{i // 2}\n" for i in range(1000))
    path = fan(files, text, groups=files("g.csv", f"species,group\n{table}"))
    unnamed = 500 - len(layer(path, "groups"))
    assert f"no room to name {unnamed} groups" in " ".join(layer(path, "legend"))


@pytest.mark.parametrize("family", ["binary", "ladders", "islands"])
def test_tips_beyond_what_can_be_seen_become_sectors(files, monkeypatch, family):
    monkeypatch.setattr(outline, "FAN_ROWS", 100)
    path = fan(files, families.generate(family, 10_000))
    assert len(rays(path)) < 300
    assert "drawn as filled sectors" in " ".join(layer(path, "legend"))


def test_a_fan_can_be_a_cladogram_without_colours_and_has_its_arrows(files):
    settings = {"on_conflict": "coalescent", "outgroup": "O", "branch_lengths": "coalescent"}
    path = fan(files, with_gene_flow(), "fan,cladogram,colours=none", **settings)
    assert {colour for *_, colour in rays(path)} == {style.INK}
    assert not layer(path, "axis")
    assert layer(path, "flow") == ["33%"]


def test_a_slip_is_told_of_the_word():
    with pytest.raises(cladeweave.InputError, match="Did you mean 'fan'"):
        cladeweave.supertree("(A,B,C);", figure="fann")
