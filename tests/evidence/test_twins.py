"""Each column of each table against its definition."""

from itertools import chain
from random import Random

import naive
import naive_evidence as twin
import pytest
import zoo

import cladeweave
from cladeweave._evidence import suspects
from cladeweave._evidence.evidence import Evidence
from cladeweave._output.results.tables import table_values
from cladeweave._output.results.trees import forced_tree


def rows_of(evidence, name):
    columns = table_values(evidence, name)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def assert_rows(found, expected):
    expected = list(expected)
    assert len(found) == len(expected)
    assert [{key: row[key] for key in want} for row, want in zip(found, expected, strict=True)] == (
        expected
    )


def check_all(trees, taxonomy=None, reference=None, **settings):
    if reference:
        settings["reference"] = "[&R]" + naive.newick([reference])
    if taxonomy:
        settings["taxonomy"] = named_clades(taxonomy)
    result = cladeweave.supertree([f"[&R]{naive.newick([tree])}" for tree in trees], **settings)
    evidence = Evidence(result._merged)
    (built,) = naive.parse(result.newick)
    supertree = reference or built
    trees = list(trees)
    dropped = [tip for tip in evidence.collection.screening.misplaced if tip.is_dropped]
    for tip in dropped:
        own = trees[tip.tree]
        trees[tip.tree] = naive.restrict(own, naive.leaves(own) - {*tip.species})
    named = {f"input:{i}": tree for i, tree in enumerate(trees, 1)}
    check_clades(evidence, rows_of(evidence, "clades"), supertree, named, taxonomy)
    check_rejected(rows_of(evidence, "rejected"), supertree, named)
    tree_rows = list(twin.tree_rows(supertree, named))
    for tip in dropped:
        tree_rows[tip.tree]["actions"] = f"left out {tip.species[0]} (misplaced)"
    assert_rows(rows_of(evidence, "trees"), tree_rows)
    if not taxonomy:
        components = list(twin.component_rows(built, trees))
        for tip in dropped:
            components[tree_rows[tip.tree]["component"] - 1]["verdict"] = "incompatible"
        assert_rows(rows_of(evidence, "components"), components)
    expected = [
        {
            "species": species,
            "trees": sum(species in naive.leaves(tree) for tree in trees),
            "instability": twin.instability(species, supertree, trees),
        }
        for species in twin.leaf_order(supertree)
    ]
    expected.sort(key=lambda row: -row["instability"])
    lacking = [s for s in twin.leaf_order(built) if s not in naive.leaves(supertree)]
    expected += [{"species": s, "instability": None, "in_reference": "no"} for s in lacking]
    assert_rows(rows_of(evidence, "species"), expected)
    forced = naive.parse(forced_tree(evidence))[0]
    for row, clade in zip(
        rows_of(evidence, "clades"), naive.preorder_clades(supertree), strict=True
    ):
        is_held = naive.concordance(clade, naive.leaves(supertree), forced) == 1
        assert row["forced"] == ("yes" if is_held else "no")
    return evidence, supertree


def check_clades(evidence, rows, supertree, trees, taxonomy):
    expected = list(twin.clade_rows(supertree, trees, taxonomy))
    for row, wanted in zip(rows, expected, strict=True) if evidence.quartets else ():
        posterior = row["local_posterior"]
        wanted["standing"] = "firm" if (posterior or 0) >= 0.95 else "contested"
        wanted["standing"] = "untested" if posterior is None else wanted["standing"]
    assert_rows(rows, expected)
    clades = naive.preorder_clades(supertree)
    for row, clade, node in zip(rows, clades, evidence.clade_nodes, strict=True):
        three = [row[f"rival_{key}"] for key in ("member", "closer_to", "than_to")]
        if not row["against"]:
            assert three == [None] * 3
            continue
        rival, holders = twin.rival(supertree, clade, trees)
        has = naive.leaves(trees[holders[0]])
        sets = [sorted(has & part) for part in (clade & rival, rival - clade, clade - rival)]
        assert all(species in part for species, part in zip(three, sets, strict=True))
        assert suspects.contest(evidence, node) == (holders[0], *three, *sets)


def check_rejected(rows, supertree, trees):
    everyone = naive.leaves(supertree)
    expected = {
        (name, max(n for n, c in twin.numbered(tree).items() if c & everyone == clade & everyone))
        for name, tree in trees.items()
        for clade in naive.clades(tree)
        if naive.concordance(clade, naive.leaves(tree), supertree) < 0
    }
    assert sorted((row["tree"], row["clade"]) for row in rows) == sorted(expected)
    for row in rows:
        source = trees[row["tree"]]
        clade = twin.numbered(source)[row["clade"]]
        other = twin.numbered(supertree)[int(row["contradicted_by"][1:])]
        assert twin.span(source, clade).items() <= row.items()
        assert row["member"] in clade & other
        assert row["closer_to"] in (other - clade) & naive.leaves(source)
        assert row["than_to"] in (clade - other) & everyone
        possible = twin.opponents(supertree, other, clade, source, trees)
        listed = (row["trees_for_contradicting"] or "").split(",")
        assert [name for name in possible if name in listed] == [name for name in listed if name]
        assert len(set(listed) - {""}) == min(3, len(possible))


@pytest.mark.parametrize("kind", zoo.KINDS)
@pytest.mark.parametrize("policy", ["vote", "ranked", "coalescent"])
def test_tables(kind, policy):
    for trees in zoo.collections(kind, 8):
        check_all(trees, on_conflict=policy)


@pytest.mark.parametrize("seed", range(8))
def test_tables_when_rivals_recur_on_different_species(seed):
    rng = Random(seed)
    species = [f"s{i}" for i in range(9)]
    models = [zoo.random_tree(rng, species, ladder=seed % 2)]
    models += [zoo.with_swap(rng, rng.choice(models)) for _ in range(3)]
    sizes = [rng.randint(4, 9) for _ in range(20)]
    check_all([naive.restrict(rng.choice(models), rng.sample(species, n)) for n in sizes])


@pytest.mark.parametrize("kind", ["noisy", "compatible", "stars"])
def test_tables_with_a_reference_on_other_species(kind):
    for seed, trees in enumerate(zoo.collections(kind, 12)):
        species = [*sorted(naive.species_of(trees))[seed % 3 :], *["x", "y"][: seed // 3 % 3]]
        if len(naive.species_of(trees)) > 5:
            check_all(trees, reference=zoo.random_tree(Random(seed), species, polytomy=0.3))


def test_tables_when_species_are_in_very_many_trees():
    rng = Random(1)
    species = [f"s{i}" for i in range(6)]
    models = [zoo.random_tree(rng, species) for _ in range(3)]
    trees = [naive.restrict(rng.choice(models), rng.sample(species, 3)) for _ in range(150)]
    check_all(trees)


def test_tables_when_one_tree_is_far_larger_than_the_others():
    rng = Random(2)
    species = [f"s{i}" for i in range(36)]
    small = [zoo.random_tree(rng, rng.sample(species[:9], 4)) for _ in range(12)]
    check_all([zoo.random_tree(rng, species), *small], on_conflict="ranked")


def named_clades(tree):
    """Newick in which each clade is named after its number."""
    text, stack, count = "", [], 0
    for character in naive.newick([tree]):
        if character == "(":
            count += 1
            stack.append(count)
        text += character + (f"T{stack.pop()}" if character == ")" else "")
    return text


@pytest.mark.parametrize("seed", range(10))
def test_tables_with_a_taxonomy(seed):
    trees = zoo.KINDS["noisy"](Random(seed))
    species = [*sorted(naive.species_of(trees))[1:], "extra"]
    taxonomy = zoo.random_tree(Random(seed), species, polytomy=0.5)
    evidence, supertree = check_all(trees, taxonomy)
    taxa = {1: naive.leaves(taxonomy), **twin.numbered(taxonomy)}
    numbers = {clade: n for n, clade in twin.numbered(supertree).items()}
    kept = [twin.kept_statements(supertree, [tree]) for tree in trees]
    named = {}
    for row, (number, taxon) in zip(rows_of(evidence, "taxa"), taxa.items(), strict=True):
        is_broken = naive.concordance(taxon, taxa[1], supertree) < 0
        clade = f"c{numbers.get(twin.smallest_around(supertree, taxon), 1)}"
        alone = [
            f"input:{i}"
            for i, statements in enumerate(kept, 1)
            if any(taxon & a and taxon & b and a & taxa[1] - taxon for a, b in statements)
        ]
        assert row == {
            "taxon": f"T{number}",
            **twin.span(taxonomy, taxon),
            "status": "broken" if is_broken else "kept",
            "clade": None if is_broken else clade,
            "broken_by": ",".join(alone) or (row["broken_by"] if is_broken else None),
        }
        if is_broken:
            blamed = [kept[int(name[6:]) - 1] for name in row["broken_by"].split(",")]
            rest = [*twin.kept_statements(supertree, [taxonomy]), (taxon, taxa[1] - taxon)]
            assert naive.build_from(naive.leaves(supertree), [*chain(*blamed), *rest]) is None
        else:
            named[clade] = row["taxon"]
    rows = rows_of(evidence, "clades")
    assert [row["taxon"] for row in rows] == [named.get(row["clade"]) for row in rows]
