"""Folders as the programs leave them. Each tree's last leaf is the name of its file."""

import re

import pytest

import cladeweave

RUNS = {
    "IQ-TREE": (
        "{}.fa.treefile",
        "{}.fa.contree {}.fa.bionj {}.fa.ufboot {}.fa.boottrees {}.fa.parstree {}.fa.ckp.gz "
        "{}.fa.iqtree {}.fa.log {}.fa.splits.nex {}.fa.cf.tree {}.fa.cf.branch",
    ),
    "IQ-TREE's consensus alone": ("{}.contree", "{}.boottrees {}.log"),
    "RAxML-NG": (
        "{}.raxml.bestTree",
        "{}.raxml.support {}.raxml.supportTBE {}.raxml.bootstraps.gz {}.raxml.mlTrees "
        "{}.raxml.startTree {}.raxml.bestTreeCollapsed {}.raxml.log {}.raxml.consensusTreeMR",
    ),
    "RAxML": (
        "RAxML_bestTree.{}",
        "RAxML_bipartitions.{} RAxML_bipartitionsBranchLabels.{} RAxML_bootstrap.{} "
        "RAxML_result.{}.RUN.0 RAxML_parsimonyTree.{}.RUN.1 RAxML_info.{}",
    ),
    "PhyML": ("{}.phy_phyml_tree.txt", "{}.phy_phyml_boot_trees.txt {}.phy_phyml_stats.txt"),
    "MrBayes": ("{}.nex.con.tre", "{}.nex.run1.t {}.nex.run2.t {}.nex.trprobs {}.nex.ckp"),
}


def write(files, names):
    return [files(f"res/{name}", f"((A,B)90,'{name}');") for name in names.split()]


@pytest.mark.parametrize("given", ["res", "res/*", "res/**"])
@pytest.mark.parametrize("program", RUNS)
def test_each_gene_counts_once_and_the_rest_is_listed(files, program, given):
    best, others = (names.replace("{}", "g1") for names in RUNS[program])
    write(files, f"{best} {others} {RUNS[program][0].format('g2')} own.nwk")
    trees = cladeweave.read(given)
    assert set(trees.species) == {"A", "B", best, best.replace("g1", "g2"), "own.nwk"}
    told = " ".join(trees.warnings + trees._collection.notes)
    unnamed = [name for name in others.split() if f"res/{name}" not in told]
    assert len(unnamed) == sum(map(int, re.findall(r" and (\d+) more", told)))


@pytest.mark.parametrize(
    ("names", "chosen"),
    [
        ("g.raxml.bestTree g.raxml.supportFBP g.raxml.supportTBE", "g.raxml.supportFBP"),
        ("RAxML_bestTree.g RAxML_bipartitions.g", "RAxML_bipartitions.g"),
        ("g.treefile g.contree g.cf.tree", "g.treefile"),
    ],
)
def test_where_support_is_needed_the_best_tree_comes_with_it(files, names, chosen):
    write(files, names)
    assert cladeweave.read("res", min_support=50).ids == [f"{chosen}:1"]


def test_files_named_outright_are_read_with_a_warning(files):
    trees = cladeweave.read(write(files, "g.treefile g.contree"))
    assert trees.ids == ["g.treefile:1", "g.contree:1"]
    assert "res/g.contree may repeat a gene" in trees.warnings[0]


def test_replicates_alone_are_what_is_wanted(files):
    write(files, "g1.treefile g1.ufboot g2.treefile g2.ufboot g1.raxml.bootstraps")
    assert cladeweave.read("res/*.ufboot").ids == ["g1.ufboot:1", "g2.ufboot:1"]
    assert cladeweave.read("res/*.bootstraps").ids == ["g1.raxml.bootstraps:1"]


def test_a_run_that_did_not_finish_is_reported(files):
    write(files, "g1.treefile g2.bionj g2.ckp.gz")
    trees = cladeweave.read("res")
    assert trees.ids == ["g1.treefile:1"]
    assert "no best tree in 1 run, beside res/g2.bionj" in trees.warnings[0]


def test_common_endings_and_other_folders_are_left_alone(files):
    write(files, "a.treefile b.log c.t d.con sub/a.contree")
    assert len(cladeweave.read("res/**").ids) == 5


def test_many_skipped_files_share_a_warning(files):
    write(files, "g.treefile")
    for gene in range(9):
        files(f"res/g{gene}.fa", ">A\nACGT\n")
    (warning,) = cladeweave.read("res").warnings
    assert "skipped 9 files without a tree" in warning
