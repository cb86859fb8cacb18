"""A source has one vote, which its trees share."""

import lzma
import shutil
import subprocess
from random import Random

import dendropy
import naive
import pytest
import zoo

import cladeweave

COUNTS = ("for", "against", "decisive", "undecided", "rival_trees")
SPECIES = ("species", "trees", "instability")
STUDIES = "((A,C),B);\n((A,C),(B,D));\n(((A,C),B),E);\n"


def chain(*trees):
    lines = (f"tree STATE_{500 + i}000 = [&R] {tree}\n" for i, tree in enumerate(trees))
    return f"#NEXUS\nbegin trees;\n{''.join(lines)}end;\n"


def sources(paths, **settings):
    return cladeweave.supertree(paths, **settings).table("trees")["source"]


def test_the_chains_of_a_run_are_one_source_and_other_runs_are_not(files):
    names = ("a.run1.t", "b.run1.t", "a.run2.t")
    paths = [files(name, chain("((A,B),C);", "((A,C),B);")) for name in names]
    result = cladeweave.supertree([*paths, files("s.nwk", "((A,B),C);")])
    table = result.table("trees")
    assert table["source"] == [*["a.run1.t"] * 2, *["b.run1.t"] * 2, *["a.run1.t"] * 2, "s.nwk:1"]
    assert table["weight"] == [0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 1]
    assert result.summary()["sources"] == 3


def test_genes_are_never_joined(files):
    rng = Random(1)

    def genes(count):
        return naive.newick(zoo.random_tree(rng, "ABCDEF") for _ in range(count))

    assert len(set(sources([files(f"{n}.nwk", genes(30)) for n in ("exons", "introns")]))) == 60
    replicates = [files(f"c{number}.ufboot", genes(5)) for number in range(3)]
    assert len(set(sources(replicates))) == 3


def test_an_unmarked_file_on_one_set_of_species_is_joined_among_studies(files):
    paths = [files("trees.nwk", "((A,B),C);\n" * 12), files("others.nwk", STUDIES)]
    result = cladeweave.supertree(paths)
    assert frozenset("AC") in naive.clades(result.newick)
    assert result.summary()["chosen"]["sources"]["value"] == "auto"
    assert frozenset("AC") not in naive.clades(cladeweave.supertree(paths, sources="trees").newick)


def test_written_weights_share_out_the_vote_and_the_table_weighs_it(files):
    paths = [
        files("a.trprobs", "[&W 0.6]((A,B),C);\n[&W 0.2]((A,C),B);\n"),
        files("s.nwk", STUDIES),
    ]
    weights = cladeweave.supertree(paths, weights={"a.trprobs": 2}).table("trees")["weight"]
    assert weights == [1.5, 0.5, 1, 1, 1]


def test_a_weight_that_shares_a_vote_once_more_is_pointed_out(files):
    paths = [files("a.t", chain(*["((A,B),C);"] * 10)), files("s.nwk", STUDIES)]
    assert "weight of 1" in " ".join(cladeweave.read(paths, weights={"a.t": 0.1}).warnings)


def test_trees_of_a_file_that_have_no_species_in_common_keep_their_votes(files):
    path = files("a.nwk", "((A,B),C);\n((D,E),F);\n((D,F),E);\n")
    assert cladeweave.supertree(path, sources="files").table("trees")["weight"] == [1, 0.5, 0.5]


@pytest.mark.parametrize("policy", ["vote", "coalescent"])
@pytest.mark.parametrize("seed", range(12))
def test_a_sample_counts_as_if_every_other_study_were_repeated(files, seed, policy):
    rng = Random(seed)
    studies = zoo.spoiled(rng, zoo.samples(rng, count=6), 4)
    species = sorted(naive.species_of(studies))
    sample = [zoo.random_tree(rng, species, polytomy=0.2) for _ in range(3)]
    sample += sample[:2]
    paths = [
        files("a.t", chain(*naive.newick(sample).split())),
        files("s.nwk", naive.newick(studies)),
    ]
    settings = {"on_conflict": policy, "unrooted": "as_written"}
    settings["reference"] = tree = cladeweave.supertree(paths, **settings).newick
    ours = cladeweave.supertree(paths, **settings)
    plain = cladeweave.supertree(naive.newick(sample + studies * 5), **settings)
    if policy == "vote":
        assert naive.clades(plain.newick) == naive.clades(tree)
    same = ["support", "standing", "rival_size"] if policy == "vote" else ["q1", "q2", "gcf"]
    found, expected = ours.table("clades"), plain.table("clades")
    for column in COUNTS + ("effective_genes",) * (policy != "vote"):
        fifths = [value and value / 5 for value in expected[column]]
        assert found[column] == pytest.approx(fifths, abs=1e-3), column
    for column in same:
        assert found[column] == pytest.approx(expected[column], abs=1e-3), column
    found, expected = (
        {name: rest for name, *rest in zip(*map(own.table("species").get, SPECIES), strict=True)}
        for own in (ours, plain)
    )
    for name, (count, instability) in expected.items():
        assert found[name] == pytest.approx([count / 5, instability], abs=1e-3)


def test_a_ranked_sample_has_its_rank_only_for_its_majority(files):
    trees = ["(((A,B),C),O);", "(((A,C),B),O);", "(((B,C),A),O);", "(((A,B),O),C);"]
    paths = [files("a.t", chain(*trees)), files("s.nwk", "((B,C),A);\n((A,O),B);")]
    assert cladeweave.supertree(paths, on_conflict="ranked").newick == "((A,(B,C)),O);"


@pytest.mark.parametrize("unrooted", [False, True])
@pytest.mark.parametrize("policy", ["vote", "ranked", "coalescent"])
def test_beside_the_whale_studies_200_copies_are_one_tree(shared, files, policy, unrooted):
    folder = shared / "data/samples/whales"
    line = lzma.decompress((folder / "posterior.nwk.xz").read_bytes()).decode().split("\n")[0]
    found = []
    for count in (1, 200):
        path = files(f"{count}/trees.nwk", f"{'[&U]' * unrooted}{line}\n" * count)
        result = cladeweave.supertree([folder / "studies.tar.xz", path], on_conflict=policy)
        clades, summary = result.table("clades"), result.summary()
        lists = ("trees_for", "trees_against", "trees_for_rival")
        found.append([
            result.support_newick, result.table("species"),
            {key: column for key, column in clades.items() if key not in lists},
            {key: summary[key] for key in ("input_clades_kept", "standing", "sources", "outliers")},
        ])  # fmt: skip
    assert found[0] == found[1]


def test_bootstrap_trees_among_studies_have_no_roots(files):
    replicates = "(A,B,(C,(D,E)));\n((A,B),C,(D,E));\n(((A,B),C),D,E);\n"
    paths = [files("a.bootstraps", replicates), files("s.nwk", "((((A,B),C),D),E);\n((A,B),F);")]
    assert cladeweave.check(paths)


def test_repeating_an_unrooted_tree_leaves_its_root_at_its_polytomy():
    tree = "[&U]((A:1,B:1):1,(C:1,D:1):1,(E:1,F:1):1,(G:1,H:1):1);"
    assert cladeweave.supertree(tree * 2).newick == cladeweave.supertree(tree).newick


def test_a_sample_does_not_set_the_norm_for_outliers(files):
    def tree(rate, tip=1):
        return f"(((A:{tip * rate},B:{rate}):{rate},C:{rate}):{rate},(D:{rate},E:{rate}):{rate});"

    paths = [files("s.nwk", "\n".join(tree(1 + number / 50) for number in range(8)))]
    paths += [files("a.t", chain(*[tree(1, 500)] * 40))]
    result = cladeweave.supertree(paths, outliers="drop", branch_lengths="distances")
    assert result.table("outliers")["tree"] == ["a.t:1"]
    assert result.table("trees")["species"] == [5] * 8 + [4] * 40


def noisy_sample(rng, count):
    model = zoo.random_tree(rng, [f"s{number}" for number in range(10)])
    return [
        zoo.contracted(rng, zoo.spoiled(rng, [model], rng.randint(0, 1))[0], 0.1)
        for _ in range(count)
    ]


def written_anywhere(rng, sample):
    """With lengths, which must not sway a consensus."""
    lines = []
    for text in naive.newick(sample).split():
        tree = dendropy.Tree.get(data=text, schema="newick", rooting="force-unrooted")
        tree.reseed_at(rng.choice(tree.internal_nodes()))
        for edge in tree.edges():
            edge.length = rng.expovariate(1)
        lines.append(tree.as_string("newick"))
    return "".join(lines)


def splits(newick):
    plain = dendropy.Tree.get(data=newick, schema="newick")
    text = plain.as_string("newick", suppress_rooting=True, suppress_edge_lengths=True)
    return naive.unrooted_splits(naive.parse(text)[0])


@pytest.mark.parametrize("seed", range(30))
def test_an_unrooted_sample_gives_the_consensus_and_the_support_of_sumtrees(files, seed):
    rng = Random(seed)
    text = written_anywhere(rng, noisy_sample(rng, rng.choice([4, 7, 12])))
    result = cladeweave.supertree(files("boot.mcmc", text), collapse_below=50)
    theirs = dendropy.TreeList.get(data=text, schema="newick").consensus(min_freq=0.5000001)
    assert splits(result.newick) == splits(theirs.as_string("newick", suppress_annotations=True))
    theirs.deroot()
    inner = theirs.internal_nodes(exclude_seed_node=True)
    ours = dendropy.Tree.get(data=result.support_newick, schema="newick")
    assert sorted(float(node.label) for node in ours.internal_nodes(True)) == pytest.approx(
        sorted(100 * node.support for node in inner), rel=1e-4
    )


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("percent", [50, 90, 100])
def test_the_whales_posterior_gives_apes_consensus(shared, files, percent):
    text = lzma.decompress((shared / "data/samples/whales/posterior.nwk.xz").read_bytes())
    path = files("posterior.nwk", text)
    script = f"library(ape); cat(write.tree(consensus(read.tree('{path}'), p={percent / 100})))"
    theirs = subprocess.run(["Rscript", "-e", script], capture_output=True, text=True, check=True)
    ours = cladeweave.supertree(path, collapse_below=percent, ignore_roots=True)
    assert splits(ours.newick) == splits(theirs.stdout)


@pytest.mark.parametrize("share", [0.95, "0.5", 1])
def test_a_threshold_that_is_a_share_is_refused(share):
    with pytest.raises(cladeweave.InputError, match=f"give {100 * float(share):g}"):
        cladeweave.supertree("((A,B),C);", collapse_below=share)
