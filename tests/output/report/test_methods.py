"""The methods text says what a run did, with the right numbers, and nothing that it did not do."""

from html import unescape

import pytest

import cladeweave

TREES = """
(((A_1:1,B_1:1)40:1,C_1:2)90:1,O_1:3);
(((A_1:1,B_1:1)95:0.01,D_1:1.01)90:2,O_1:3.01);
((A_1:1,C_1:1)80:1,B_1:2);
"""
BARE = "(((A,B),D),(C,O)); (((A,D),B),O); (((A,B),D),O);"
GENES = {"on_conflict": "coalescent", "outgroup": "O_1", "unrooted": "as_written"}


def methods(folder, trees=TREES, **settings):
    cladeweave.supertree(trees, **settings).write(folder)
    page = (folder / "report.html").read_text("utf-8")
    return unescape(page.partition("<blockquote>")[2].partition("</blockquote>")[0])


@pytest.mark.parametrize(
    ("settings", "sentence"),
    [
        ({"label_pattern": "(.)_"}, "taken from the labels by the pattern (.)_."),
        ({"synonyms": {"D_1": "E_1"}}, "reconciled by a table of synonyms"),
        ({"exclude": "D_1"}, "We excluded 1 species (D 1)."),
        ({"exclude": "input:3"}, "We excluded 1 tree."),
        ({"min_species": 4}, "We left out 1 tree with fewer than 4 species."),
        ({"ignore_roots": True, "unrooted": "midpoint"}, "3 unrooted trees at the midpoint."),
        ({"ignore_roots": True, "unrooted": "infer"}, "roots written in the input were ignored"),
        ({"min_support": 85}, "We contracted 2 edges with support below 85%."),
        ({"min_length": 0.05}, "We contracted 1 inner edge of length at most 0.05."),
        ({"species_list": ["A_1", "B_1", "O_1"]}, "pruned to 3 listed species."),
        ({"collapse_below": 90}, "we contracted 1 edge with support below 90%."),
        ({"resolutions": 2, "seed": 5}, "2 random binary resolutions of the result (seed 5)."),
        ({"branch_lengths": "ages"}, "weighted medians of the ages in 3 trees"),
        ({"branch_lengths": "distances"}, "fitted to the edges of 3 trees"),
        (GENES | {"branch_lengths": "coalescent"}, "tips have a nominal length of 1"),
        (GENES | {"branch_lengths": "substitutions"}, "in substitutions were estimated"),
    ],
)
def test_a_setting_gets_its_sentence(tmp_path, settings, sentence):
    assert sentence in methods(tmp_path / "with", **settings)
    assert sentence not in methods(tmp_path / "without")


@pytest.mark.parametrize(
    ("duplicates", "sentence"),
    [("prune", "was removed from that tree"), ("individuals", "Maddison WP, Knowles LL (2006)")],
)
def test_copies_are_mentioned_only_if_there_were_some(tmp_path, duplicates, sentence):
    with_copies = TREES + "((A_1:1,B_1:1):1,(A_1:1,C_1:1):1,O_1:2);"
    assert sentence in methods(tmp_path / "with", with_copies, duplicates=duplicates)
    assert sentence not in methods(tmp_path / "without", duplicates=duplicates)


@pytest.mark.parametrize(
    ("trees", "settings", "words", "with_effect"),
    [
        (TREES, {"unrooted": "as_written"}, "1 tree without a known root", f"[&U]{TREES.strip()}"),
        (BARE.replace("D", "X"), {"synonyms": {"D": "E"}}, "table of synonyms", BARE),
        (BARE, {"label_pattern": "([A-Z])"}, "by the pattern", TREES),
        (BARE, {"clade_weights": "support"}, "counted by its support", TREES),
        (BARE, {"clade_weights": "length"}, "counted by its branch length", TREES),
        (BARE, {"clade_weights": "length", "on_conflict": "coalescent"}, "weighted by b", TREES),
        (BARE, {"outgroup": "C+O"}, "In 1 of them it was no clade", BARE + "((A,O),(B,C));"),
    ],
)
def test_a_setting_without_effect_gets_no_sentence(tmp_path, trees, settings, words, with_effect):
    assert words not in methods(tmp_path / "without", trees, **settings)
    assert words in methods(tmp_path / "with", with_effect, **settings)
