"""Concordance factors, the two tests, the named alternatives and the genes' votes."""

import math
import re
import shutil
import subprocess
from random import Random

import dendropy
import naive
import naive_quartets as twin
import pytest
import zoo
from scipy import stats

import cladeweave
from cladeweave._quartets import discordance, gene_votes

NAMES = list("ABCDEFG")
REAL = ("papionini.nwk", "carnivora.nwk", "dipsacales.tar.gz")
GENES = {"on_conflict": "coalescent", "unrooted": "as_written"}


def rows(result, name):
    table = result.table(name)
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def held_against(seed):
    """Random genes, a binary tree, and the four parts around each of its clades."""
    rng = Random(seed)
    genes = [zoo.random_tree(rng, NAMES), *twin.random_genes(rng, NAMES, 9)]
    tree = (zoo.random_tree(rng, NAMES[1:], polytomy=0), "A")
    result = cladeweave.supertree(
        naive.newick(genes), reference="[&R]" + naive.newick([tree]), **GENES
    )
    found, pending = {}, [(tree[0], None)]
    while pending:
        node, sibling = pending.pop()
        if not isinstance(node, str):
            pending += [(node[0], node[1]), (node[1], node[0])]
            if sibling is not None:
                near = [*map(naive.leaves, node), naive.leaves(sibling)]
                found[naive.leaves(node)] = [*near, frozenset(NAMES).difference(*near)]
    clades = dict(zip(naive.preorder_clades(tree), rows(result, "clades"), strict=True))
    return genes, result, [(clades[clade], parts) for clade, parts in found.items()], clades


def exact_polytomy_p(counts):
    genes = int(sum(counts) + 1e-9)
    if not genes:
        return 1
    seen = stats.chisquare([count * genes / sum(counts) for count in counts]).statistic
    outcomes = [(a, b, genes - a - b) for a in range(genes + 1) for b in range(genes - a + 1)]
    as_extreme = stats.chisquare(outcomes, axis=1).statistic >= seen - 1e-7
    return stats.multinomial.pmf(outcomes, genes, [1 / 3] * 3)[as_extreme].sum()


def has_split(gene, side):
    leaves = naive.leaves(gene)
    return any(clade in (side & leaves, leaves - side) for clade in naive.clades(gene))


def named_species(text, clades):
    by_id = {row["clade"]: clade for clade, row in clades.items()}
    groups = (re.match(r"\w+", group)[0] for group in text.split(" + "))
    return frozenset().union(*(by_id.get(group, {group}) for group in groups))


@pytest.mark.parametrize("seed", range(25))
def test_concordance_factors_and_tests_by_their_definitions(seed):
    genes, _, edges, clades = held_against(seed)
    graphs = twin.graphs(twin.as_forest(genes, NAMES), NAMES)
    tested = sum(row["gn"] is not None for row, _ in edges)
    for row, parts in edges:
        decisive = [gene for gene in genes if all(part & naive.leaves(gene) for part in parts)]
        assert row["gn"] == (len(decisive) or None)
        if row["q1"] is None:
            continue
        sides = [parts[0] | parts[1], *(named_species(row[f"q{n}_joins"], clades) for n in (2, 3))]
        assert set(sides[1:]) == {parts[0] | parts[2], parts[1] | parts[2]}
        shares = [100 * sum(has_split(g, side) for g in decisive) / len(decisive) for side in sides]
        factors = [row[key] for key in ("gcf", "gdf1", "gdf2", "gdfp")]
        assert factors == pytest.approx([*shares, 100 - sum(shares)], abs=1e-3)
        counts = twin.around(parts, graphs, [1] * len(genes), per_gene=True)
        second = counts[1 if sides[1] == parts[0] | parts[2] else 2]
        assert row["q2"] == pytest.approx(second / sum(counts), abs=1e-5)
        expected = min(1, tested * exact_polytomy_p(counts))
        assert row["polytomy_p"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_the_votes_of_each_gene(seed):
    genes, result, edges, clades = held_against(seed)
    graphs, votes = twin.graphs(twin.as_forest(genes, NAMES), NAMES), rows(result, "gene_votes")
    assert votes
    for row, parts in edges:
        own = {vote["tree"]: vote for vote in votes if vote["clade"] == row["clade"]}
        if row["q1"] is None or (row["local_posterior"] >= 0.95 and row["reading"] != "unresolved"):
            continue
        is_swapped = named_species(row["q2_joins"], clades) != parts[0] | parts[2]
        for number, graph in enumerate(graphs, 1):
            first, *others = twin.around(parts, [graph], [1], per_gene=True)
            expected = [first, *(others[::-1] if is_swapped else others)]
            vote = own.get(f"input:{number}", dict.fromkeys(("q1", "q2", "q3"), 0))
            assert [vote["q1"], vote["q2"], vote["q3"]] == pytest.approx(expected, abs=1e-3)
            if 1 in expected[1:]:
                assert vote["joins"] == row[f"{vote['favours']}_joins"]


@pytest.mark.parametrize("counts", [(424, 349), (3, 3), (10, 0), (0, 0), (7, 8), (1, 0)])
def test_imbalance_is_the_binomial_test(counts):
    expected = stats.binomtest(counts[0], sum(counts)).pvalue if any(counts) else 1
    assert discordance.imbalance_p(*counts) == pytest.approx(expected)


@pytest.mark.parametrize(
    "counts", [(3, 0, 0), (4, 4, 4), (0.5, 0, 0), (9.5, 2.25, 1), (50, 30, 20)]
)
def test_the_test_of_a_polytomy_is_exact_for_few_genes(counts):
    assert discordance.polytomy_p(counts) == pytest.approx(exact_polytomy_p(counts))


def test_the_test_of_a_polytomy_is_chi_squared_for_many_genes():
    assert discordance.polytomy_p((50, 30, 21)) == pytest.approx(stats.chisquare([50, 30, 21])[1])


@pytest.mark.parametrize(
    ("counts", "reading"),
    [
        ((95, 3, 2), "clear"),
        ((3, 0, 0), "unresolved"),
        ((60, 21, 19), "sorting"),
        ((36, 33, 31), "unresolved"),
        ((55, 38, 7), "more than sorting"),
    ],
)
def test_readings(counts, reading):
    shapes = ("(((A,B),C),O);", "(((B,C),A),O);", "(((A,C),B),O);")
    genes = "".join(shape * count for shape, count in zip(shapes, counts, strict=True))
    (row,) = (row for row in rows(cladeweave.supertree(genes, **GENES), "clades") if row["q1"])
    assert (row["reading"], row["q2_joins"], row["q3_joins"]) == (reading, "B + C", "A + C")


def test_genes_that_lack_a_side_do_not_make_an_edge_contested():
    result = cladeweave.supertree("(((A,B),C),D,O);" * 6 + "((A,D),B,O);" * 4, **GENES)
    row = next(row for row in rows(result, "clades") if row["size"] == 2)
    assert (row["q1"], row["standing"]) == (1, "firm")


def test_the_votes_stay_small_and_say_what_they_leave_out(monkeypatch):
    monkeypatch.setattr(gene_votes, "MOST_ROWS", 1)
    _, result, _, _ = held_against(0)
    assert len(set(result.table("gene_votes")["clade"])) == 1
    assert "gene_votes.tsv leaves out" in " ".join(result.summary()["notes"])


def test_a_family_has_one_vote_however_many_parts_it_has():
    families = "[&R]((((A,B),C),D),(((A,C),B),D));" + "[&R](((A,B),C),D);"
    result = cladeweave.supertree(families, on_conflict="coalescent", duplicates="paralogs")
    (row,) = (row for row in rows(result, "clades") if row["q1"])
    assert (row["effective_genes"], row["q1"], row["gn"]) == (2, 0.75, 2)


def unrooted(newick):
    """IQ-TREE takes a root with two children for one more taxon."""
    trees = dendropy.TreeList.get(data=newick, schema="newick", rooting="force-unrooted")
    for tree in trees:
        tree.collapse_basal_bifurcation()
    return trees.as_string(schema="newick", suppress_rooting=True)


@pytest.mark.parametrize(
    "path", [*(f"gene_trees/real/{name}" for name in REAL), "profiles/plants_1kp"]
)
def test_iq_tree_reads_our_tree_and_gives_the_same_factors(shared, files, path):
    if not (program := shutil.which("iqtree2")):
        pytest.skip("IQ-TREE is not on PATH")
    genes = files(
        "genes.nwk", unrooted(cladeweave.read(shared / "data" / path, unrooted="as_written").newick)
    )
    result = cladeweave.supertree(genes, on_conflict="coalescent", ignore_roots=True)
    command = [program, "-t", files("species.nwk", result.support_newick + "\n"), "--gcf", genes]
    subprocess.run([*command, "--prefix", "out"], check=True, capture_output=True)
    with open("out.cf.stat") as stream:
        header, *lines = (line.split("\t") for line in stream if not line.startswith("#"))
    theirs = {(int(c[header.index("gN")]), int(c[header.index("gCF_N")])) for c in lines}
    ours = (row for row in rows(result, "clades") if row["gn"])
    assert {(r["gn"], math.floor(r["gcf"] * r["gn"] / 100 + 0.5)) for r in ours} == theirs
