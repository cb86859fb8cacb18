"""Any settings together on any trees give a result or a message, and keep the manual's promises.

CLADEWEAVE_SEEDS sets how many collections are drawn.
"""

import json
import os
import re
import shutil
from contextlib import suppress
from pathlib import Path
from random import Random

import naive
import pytest
import zoo
from helpers import run_steps, summary, table

import cladeweave
from cladeweave._output.results.summary import setting_used

SEEDS, SEEDS_PER_TEST = int(os.environ.get("CLADEWEAVE_SEEDS", "200")), 50
SPECIES = list("ABCDEFGHI")
CHOICES = {
    "on_conflict": ["ranked", "coalescent", "coalescent", "fail"],
    "clade_weights": ["support", "length"],
    "outgroup": ["A", "A+B,C"],
    "unrooted": ["infer", "infer", "midpoint", "skip", "as_written"],
    "ignore_roots": [True],
    "min_support": [50],
    "min_length": [0, 1],
    "burnin": [1, "30%"],
    "nested_taxa": [True],
    "taxonomy_species": ["used"],
    "branch_lengths": ["ages", "distances"],
    "placement": ["lowest", "highest"],
    "species_list": ["list.csv"],
    "resolutions": [2],
    "seed": [7],
    "sources": ["files", "trees"],
    "bootstrap": [3],
    "quartet_weights": ["equal"],
    "collapse_below": [50, 90],
    "exclude": ["B", "C,trees.nwk:2", "Z,nobody"],
    "min_species": [4, "50%"],
    "outliers": ["drop"],
    "figure": ["cladogram", "colours=taxa,numbers=percent", "numbers=quartets,pies=trees", "fan"],
    "groups": ["list.csv"],
    "taxonomy": ["taxonomy.nwk", "taxonomy.csv"],
    "reference": ["reference.nwk"],
    "characters": ["matrix.csv"],
    "weights": ["weights.csv"],
}
STEPS = {
    "synonyms": "table of synonyms",
    "burnin": "burn-in",
    "exclude": "We excluded",
    "min_species": r"with fewer than \d",
    "outliers": "As outliers",
    "outgroup": "on the outgroup",
    "min_support": r"We contracted \S+ edges? with support",
    "collapse_below": "In the result, we contracted",
}
# Settings that nested_taxa does not go with, whatever the trees.
CLASHES = {
    "duplicates": ("individuals", "paralogs"),
    "backbone": ("backbone.nwk",),
}


def written(rng, tree, lengths, labels):
    length = f":{rng.choice([0, 0.5, 1, 1, 2, 7])}" if lengths else ""
    if isinstance(tree, str):
        return tree + length
    inside = ",".join(written(rng, child, lengths, labels) for child in tree)
    return f"({inside}){labels.pop() if labels else ''}{length}"


def clashes(settings):
    nested = settings.get("nested_taxa")
    return [key for key, values in CLASHES.items() if nested and settings.get(key) in values]


def random_settings(rng):
    settings = {key: rng.choice(values) for key, values in CHOICES.items() if rng.random() < 0.18}
    if settings.get("on_conflict") == "coalescent" and rng.random() < 0.5:
        settings["branch_lengths"] = rng.choice(["substitutions", "coalescent"])
    if settings.get("taxonomy") == "taxonomy.csv" and rng.random() < 0.3:
        settings["taxonomy_columns"] = "family,genus,3"
    if rng.random() < 0.1:
        settings |= {"synonyms": "synonyms.csv", "synonym_columns": rng.choice([None, "2,1"])}
    if rng.random() < 0.25:
        settings["duplicates"] = rng.choice(["prune", "individuals", "paralogs"])
    if clashes(settings) and rng.random() < 0.8:
        del settings["nested_taxa"]
    return settings


def random_input(rng, files):
    """Writes the files, and returns the settings."""
    settings, model = random_settings(rng), zoo.random_tree(rng, SPECIES, 0.1)
    has_copies = "duplicates" in settings
    # Only where copies are allowed does the synonym join two species of one tree.
    files("synonyms.csv", f"from,to\nI,{'H' if has_copies else 'J'}\n")
    lines, noise = [], rng.choice([0, 0.2, 0.8])
    for _ in range(rng.randint(1, 7) + ("burnin" in settings)):
        species = rng.sample(SPECIES, rng.randint(1 if lines else 6, len(SPECIES)))
        tree = naive.restrict(model, set(species))
        if has_copies or rng.random() < noise:
            tree = zoo.random_tree(rng, species + rng.choices(species, k=3 * has_copies), 0.2)
        if lines and rng.random() < 0.1:
            tree = zoo.renamed(tree, {name: f"{name}2" for name in SPECIES})
        labels = [rng.choice(["", 20, 70, 100]) for _ in range(rng.choice([0, 20]))]
        if rng.random() < 0.2:
            labels = rng.sample(["X", "Y", "", ""], 4)
        text = written(rng, (tree,) if isinstance(tree, str) else tree, rng.random() < 0.85, labels)
        lines.append(f"{rng.choice(['', '', '', '', '[&R]', '[&U]'])}{text};\n")
    files("trees.nwk", "".join(lines))
    files("weights.csv", f"trees.nwk,{rng.choice([0, 2])}\ntrees.nwk:1,5\n")
    for name, labels in (("taxonomy", list("PQRSXY")), ("reference", [])):
        tree = zoo.random_tree(
            rng, rng.sample([*SPECIES, "Z"], rng.randint(4 if labels else 7, 10)), 0.3
        )
        files(f"{name}.nwk", written(rng, tree, False, labels) + ";")
    if (own := Random("".join(lines))).random() < (0.05 if "nested_taxa" in settings else 0.25):
        tree = zoo.random_tree(own, own.sample([*SPECIES, "Z", "W"], own.randint(4, 8)), 0.3)
        files("backbone.nwk", written(own, tree, own.random() < 0.5, []) + ";")
        settings["backbone"] = "backbone.nwk"
    genera = {name: rng.randrange(4) for name in [*SPECIES[1:], "Z"]}
    rows = (f"F{genus // 2},G{genus},{name}\n" for name, genus in genera.items())
    files("taxonomy.csv", "family,genus,species\n" + "".join(rows))
    rows = (f"{name},{','.join(rng.choices('01?', k=3))}\n" for name in SPECIES[:6])
    files("matrix.csv", "species,one,two,three\n" + "".join(rows))
    rows = (f"{name},F{genera.get(name, 0) // 2}\n" for name in rng.sample([*SPECIES, "Z"], 6))
    files("list.csv", "species,family\n" + "".join(rows))
    return settings


def possible_refusals(settings):
    """What these settings may be refused for, given the trees."""
    text, policy = Path("trees.nwk").read_text(), settings.get("on_conflict")
    lines, kind = text.splitlines(), settings.get("branch_lengths")
    drops_trees = {"burnin", "exclude", "min_species", "outliers", "duplicates"} & set(settings)
    drops_trees = bool(drops_trees) or settings.get("unrooted") == "skip"
    weighs_nothing = "weights" in settings and ",0" in Path("weights.csv").read_text()
    measured = [
        line for line in lines if re.search(r",.*,", line) and re.search(r":(0\.|[1-9])", line)
    ]
    lacks_lengths = drops_trees or weighs_nothing or not measured
    outgroup = re.sub("[+,]", "", settings.get("outgroup", ""))
    conditions = {
        "no tree is left": drops_trees,
        "which is in no tree": outgroup
        and ("burnin" in settings or not re.search(f"[(,][{outgroup}]\\b", text)),
        "reference cannot be used with nested_taxa": {"nested_taxa", "reference"} <= set(settings),
        "this species has two groups": {"groups", "synonyms", "duplicates"} <= set(settings),
        "needs a column of species that are in the trees": "groups" in settings and drops_trees,
        "midpoint needs a length": settings.get("unrooted") == "midpoint" and measured != lines,
        "needs a tree with a length on every edge": kind and lacks_lengths,
        "needs trees of three species or more": kind == "substitutions" and lacks_lengths,
        "too few to compare": "reference" in settings and drops_trees,
        "shares no species with the trees": "backbone" in settings and drops_trees,
        "occurs in separate places": "synonyms" in settings
        and "duplicates" in settings
        and {"reference", "backbone"} & set(settings),
        "no name of species_list is in a tree": "species_list" in settings and drops_trees,
        "coalescent cannot be used with nested_taxa": policy == "coalescent"
        and "nested_taxa" in settings,
    }
    return [words for words, is_possible in conditions.items() if is_possible]


def check_refusal(error, settings):
    if clashes(settings):
        assert re.match(f"({'|'.join(clashes(settings))}).* with nested_taxa", str(error))
    elif isinstance(error, cladeweave.IncompatibleError):
        assert settings.get("on_conflict") == "fail"
        assert error.conflicts == cladeweave.check("trees.nwk", **settings).conflicts != []
    else:
        assert any(words in str(error) for words in possible_refusals(settings)), error


def check_routes(result, settings, out):
    assert (out / "supertree.nwk").read_text() == result.newick + "\n"
    assert [row["clade"] for row in table(out / "clades.tsv")] == result.table("clades")["clade"]
    verdict = cladeweave.check("trees.nwk", **settings)
    assert summary(out)["compatible"] == result.compatible == verdict.compatible
    first = {key: value for key, value in settings.items() if key != "on_conflict"}
    try:
        trees = cladeweave.read("trees.nwk", **first)
    except cladeweave.InputError as error:
        assert settings.get("on_conflict") == "coalescent"  # no other reads in its own way
        check_refusal(error, first)
        return
    later = cladeweave.supertree(trees, on_conflict=settings.get("on_conflict"))
    assert (later.newick, later.warnings) == (result.newick, result.warnings)


def check_tree_and_tables(result, settings, out):
    assert "nan" not in result.newick
    assert ":-" not in result.newick
    tree, counts = result.to_biophylo(), summary(out)
    tips = [tip.name for tip in tree.get_terminals()]
    assert len(tips) == len(set(tips)) == counts["species"]
    assert set(settings.get("exclude", "").split(",")).isdisjoint(tips)
    assert len(result.resolutions) == settings.get("resolutions", 0)
    for resolved in naive.parse("".join(result.resolutions)):
        assert len(naive.clades(resolved)) == max(len(tips) - 2, 0)
    assert len(result.bootstrap_trees) == settings.get("bootstrap", 0)
    assert (out / "supertree.bootstrap.nwk").read_text().splitlines() == result.bootstrap_trees
    assert (out / "supertree.support.nwk").read_text() == result.support_newick + "\n"
    if "reference" in settings:
        return
    if "species_list" in settings:
        listed = {line.split(",")[0] for line in Path("list.csv").read_text().splitlines()}
        assert set(tips) <= listed or "synonyms" in settings
    full = 100 if setting_used(counts, "on_conflict") != "coalescent" else 1
    for support in filter(None, result.table("clades")["support"] * ("backbone" not in settings)):
        assert support >= settings.get("collapse_below", 0) * full / 100 - 1e-6
    assert sorted(row["species"] for row in table(out / "species.tsv")) == sorted(tips)
    forks = [clade for clade in tree.get_nonterminals() if len(clade) > 1][1:]
    rows = table(out / "clades.tsv")
    assert [row["clade"] for row in rows] == [f"c{i + 2}" for i in range(len(forks))]
    for row, clade in zip(rows, forks, strict=True):
        assert tree.common_ancestor(row["species_1"], row["species_2"]) is clade
        assert int(row["size"]) == clade.count_terminals()
        decisive, held, against = (float(row[key]) for key in ("decisive", "for", "against"))
        assert decisive <= held <= counts["trees"] - against
    rejected = sum(int(row["rejected"]) for row in table(out / "trees.tsv"))
    assert rejected == len(table(out / "rejected.tsv"))
    least = min(rejected, 1) if settings.get("sources") == "files" else rejected
    assert least <= counts["input_clades_rejected"] <= rejected


def check_counts_of_the_page(page):
    """Each number that is a link has as many rows."""
    tables = json.loads(re.search(r'id="table-data">(.*?)</script>', page)[1])
    links = r'href="#(\w+)" data-count="(\d+)" data-column="(.*?)" data-filter="(.*?)">(.*?)</a>'
    for name, count, column, word, text in re.findall(links, page):
        rows, columns = tables[name]["rows"], tables[name]["columns"]
        found = [row for row in rows if not word or row[columns.index(column)].startswith(word)]
        assert len(found) == int(count) == int(re.search("[0-9]+", text)[0]), text


def check_steps_of_the_methods(page, result, settings):
    """Without a step that the methods tell of, the results differ."""

    def outcome(own):
        names = ("trees", "names", "clades", "species")
        return own.newick, repr([own.table(name) for name in names])

    methods = page.partition("<blockquote>")[2].partition("</blockquote>")[0]
    for key in (
        key for key, words in STEPS.items() if key in settings and re.search(words, methods)
    ):
        with suppress(cladeweave.InputError, cladeweave.IncompatibleError):
            other = cladeweave.supertree("trees.nwk", **settings | {key: None})
            assert outcome(other) != outcome(result), key
    text = Path("trees.nwk").read_text()
    if re.search("(counted by its|weighted by) support", methods):
        assert re.search(r"\)[0-9]", text)
    if re.search("(counted by its|weighted by) branch length", methods):
        assert re.search(":[0-9]", text)


def check_order_and_repeats(result, settings, rng):
    """Only rank, weights by position and burn-in go by the order. Components are listed by it."""
    by_position = {"weights", "burnin"} & set(settings) or ":" in settings.get("exclude", "")
    if by_position or settings.get("on_conflict") == "ranked":
        return
    lines = Path("trees.nwk").read_text().splitlines(keepends=True)
    chosen = {key: own["value"] for key, own in result.summary()["chosen"].items()}
    variants = [(rng.sample(lines, len(lines)), settings), (lines, settings | chosen)]
    if not {"characters", "outliers"} & set(settings) and chosen.get("on_conflict") == "vote":
        variants.append((lines * 2, settings | chosen))
    for variant, given in variants:
        other = cladeweave.supertree("".join(variant), **given)
        # Twice as many trees may be taken for genes, whose roots `auto` trusts less.
        is_reread = chosen.get("unrooted") == "auto" and kind_of(other) != kind_of(result)
        assert clades_of(other) == clades_of(result) or (is_reread and variant[len(lines) :]), (
            variant
        )


def kind_of(result):
    return result.summary()["input_kind"]["value"]


def clades_of(result):
    clades = result.to_biophylo().get_nonterminals()
    return {frozenset(tip.name for tip in clade.get_terminals()) for clade in clades}


def check_combination(seed, files):
    """Whether it gave a tree."""
    rng = Random(seed)
    settings = random_input(rng, files)
    print(seed, settings, Path("trees.nwk").read_text(), sep="\n")
    try:
        result = cladeweave.supertree("trees.nwk", **settings)
    except (cladeweave.InputError, cladeweave.IncompatibleError) as error:
        check_refusal(error, settings)
        return False
    assert not clashes(settings)
    assert result.compatible or settings.get("on_conflict") != "fail"
    out = run_steps("out", "trees.nwk", **settings)
    check_routes(result, settings, out)
    check_tree_and_tables(result, settings, out)
    page = (out / "report.html").read_text()
    check_counts_of_the_page(page)
    check_steps_of_the_methods(page, result, settings)
    check_order_and_repeats(result, settings, rng)
    shutil.rmtree(out)
    return True


@pytest.mark.parametrize("first", range(0, SEEDS, SEEDS_PER_TEST))
def test_settings_in_random_combinations(first, files, capsys):
    trees = 0
    for seed in range(first, first + SEEDS_PER_TEST):
        capsys.readouterr()
        trees += check_combination(seed, files)
    assert trees >= 0.75 * SEEDS_PER_TEST


def test_the_order_of_trees_has_no_say_in_inferred_roots():
    trees = ["(A:3,(B:1,C:1):2);", "(C:3,(B:2,A:2):1);"]
    settings = {"ignore_roots": True, "unrooted": "infer"}
    assert len({cladeweave.supertree(t, **settings).newick for t in (trees, trees[::-1])}) == 1


def test_trees_that_were_read_for_another_policy_are_prepared_again(files):
    genes = "((A:1,B:1):1,C:1,(D:1,E:1):1); (A:1,B:1,(D:1,(C:1,E:1):1):1); (D:1,E:1,(C:1,A:1):1);"
    expected = cladeweave.supertree(genes, on_conflict="coalescent")
    with open(files("genes.nwk", genes)) as stream:
        from_stream = cladeweave.read(stream)
    from_file = cladeweave.read("genes.nwk")
    for trees in (from_stream, from_file):
        result = cladeweave.supertree(trees, on_conflict="coalescent")
        assert (result.newick, result.root_is_arbitrary) == (expected.newick, True)
    files("genes.nwk", "(A,B,C);")
    assert cladeweave.supertree(from_file, on_conflict="coalescent").newick == expected.newick


def test_a_reference_that_no_tree_with_lengths_covers_gets_none():
    trees, reference = "(B:1,C:2); ((A,D),(E,B));", "((A,D),E);"
    for kind in ("ages", "distances"):
        result = cladeweave.supertree(trees, reference=reference, branch_lengths=kind)
        assert result.table("clades")["length"] == [None]
        assert "the reference gets no branch lengths" in " ".join(result.summary()["warnings"])


def test_a_warning_about_ages_may_name_a_species_that_only_the_reference_has():
    trees = "((H:0.5,F:1):1,(I:1,(E:2,D:2):0,G:7):0);"
    trees += "((I:1,(E:2,G:1):7):0.5,(((F:7,C:7):0.5,D:7):2,B:1):2);"
    reference = "(((A,C,E,(B,I)),F,G,D),Z,H);"
    result = cladeweave.supertree(trees, reference=reference, branch_lengths="ages")
    assert re.search(
        "the split of ([AZ] from .|. from [AZ])", " ".join(result.summary()["warnings"])
    )
