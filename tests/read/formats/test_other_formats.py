"""Gene names, tables with a column of trees, TNT and Dendroscope."""

import pytest

import cladeweave

ONE, TWO = "((A,B),C);", "((A,C),D);"
XREAD = "nstates 2;\nxread 'a; title' 2 4\nA 00\nB 01\nC 1?\nD 11\n;\n"
SPELLINGS = {
    "space": f"g1 {ONE}\ng2 {TWO}\n",
    "OrthoFinder": f"OG0000001: {ONE}\nOG0000002: {TWO}",
    "ape": f"g1{ONE}\ng2{TWO}\n",
    "grep": f"res/g1.treefile:{ONE}\nres/g2.treefile:[&R] {TWO}\n",
    "PhyloNet": f"Tree gt0 = {ONE}\nTree gt1={TWO}\n",
    "quoted": f"'gene (1)' {ONE}\n'gene (2)' {TWO}\n",
    "words": f"cytochrome b: {ONE}\nlarge subunit\t{TWO}\n",
    "blanks": f"chr1 1 500 {ONE}\nchr1 501 900 {TWO}\n",
    "commas": f"g1,{ONE}\ng2,{TWO}\n",
    "numbers": f"1 {ONE}\n2 {TWO}\n",
    "wrapped": "g1 ((A,B),\nC);\ng2 ((A,C),\nD);\n",
    "as FASTA": f">gene 1\n{ONE}\n>gene 2\n{TWO}\n",
    "line above": f"g1\n{ONE}\n\ng2\n{TWO}\n",
    "tail": f"==> g1.tre <==\n{ONE}\n\n==> g2.tre <==\n{TWO}\n",
    "tab": f"g1\t{ONE}\ng2\t{TWO}\n",
    "name last": f"{ONE}\tg1\n{TWO}\tg2\n",
    "windows": f"chr\tstart\ttree\tlnL\n1\t0\t{ONE}\t-3.5\n1\t500\t{TWO}\t(4.5)\n",
    "no semicolons": f"# a comment\ngene\ttree\ng1\t{ONE[:-1]}\ng2\t{TWO[:-1]}\n",
    "joined tables": f"gene\ttree\ng1\t{ONE}\ngene\ttree\ng2\t{TWO}\n",
    "CSV": f'gene,tree,note\ng1,"{ONE}","a, b"\ng2,"{TWO}",\n',
    "CSV without quotes": f"gene,tree\ng1,{ONE}\ng2,{TWO}\n",
    "semicolons": f'gene;tree\ng1;"{ONE}"\ng2;"{TWO}"\n',
    "TNT": "tread 'tree(s) from TNT, for data in C:\\a;b.tnt'\n((A B )C )*\n((A C )D );\nproc-;\n",
    "TNT twice": "TREAD\n((A B) C);\ntread (('A',C),D);\nproc/;",
    "TNT's numbers": XREAD + "tread ((0 1 )2 )*((0 2)D);",
    "TNT's tags": "tread 'tagged'\n((A = B =)=95 C )*((A C )=[12] D );",
    "Dendroscope": (
        "#DENDROSCOPE\n{TREE 'Tree (1)'\n((A:1.0,B:1.0):1.0,C:1.0);\n}\n{GRAPHVIEW\n"
        "nnodes=5 nedges=4\nnodes\n1: nh=2 lb='(x,y)';\n}\n{DENDRO\nroot=1\n}\n"
        f"{{TREE 'it's'\n{TWO}}}\n"
    ),
    "old Dendroscope": f"#DENDROSCOPE\n{{TREE {ONE}}}\n{{TREE 'b' {TWO} }}",
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_of_two_trees(files, spelling):
    trees = cladeweave.read(files("t", SPELLINGS[spelling]))
    assert (trees.newick, trees.ids, trees.warnings) == (f"{ONE}\n{TWO}\n", ["t:1", "t:2"], [])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"{ONE}\n;\n{TWO}", "1 empty tree (line 2"),
        (f"g1 {ONE}\ng2 \ng3 {TWO}", "1 empty tree (line 2"),
        (f"g1: {ONE}\ng2: NA\ng3: {TWO}", "1 empty tree (line 2"),
        (f">g1\n{ONE}\n>g2\n>g3\n{TWO}", "1 empty tree (line 3"),
        (f"g0\tNA\ng1\t{ONE}\ng2\t\ng3\t{TWO}", "2 empty trees (line 1; line 3)"),
        ("tread ((A B) C)* *((A C) D);", "1 empty tree"),
        ("tread ((A B) C)*((A C) D)", "no semicolon"),
        ("tread ((A B) C)*((A C) D);\nttags +5 95;", "ttags"),
        (f"     12 {ONE}\n      3 {TWO}\n", "[&W 12]"),
        (f"0.7\t{ONE}\n0.3\t{TWO}\n", "[&W 12]"),
        (f"tree\tweight\n{ONE}\t2\n{TWO}\t1\n", "column 'weight' was not used"),
        (f"Our genes\ngene\ttree\ng1\t{ONE}\ng2\t{TWO}\n", "'Our genes'"),
        (SPELLINGS["Dendroscope"] + "{NETWORK\nnnodes=3\n}\n", "line 15: left out a network"),
    ],
    ids=range(13),
)
def test_what_is_left_out_is_told(files, text, warning):
    trees = cladeweave.read(files("t", text))
    assert trees.newick == f"{ONE}\n{TWO}\n"
    assert [warning in told for told in trees.warnings] == [True]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (f"g1 {ONE}\ng2 ((A,C),D;", "tree 2, line 2, column 12.*unbalanced"),
        (f"g1\t{ONE}\ngé\t((A,C),\n", "tree 2, line 2, column 11"),
        (f"n\ttree\n1\tfailed\n2\t{ONE}", "line 2: column 2 holds the trees.*'failed'"),
        (f"n\tgene\tspecies\n1\t{ONE}\t{TWO}", "columns 2 and 3 both hold trees"),
        ("A,(B,C);\n", "does not begin"),
        ("A,(B,C);\nB,(A,C);\n", "does not begin"),
        ('name,author\nHomo,"(Linnaeus, 1758)"\n', "holds no tree"),
        ("--- # checkpoint\nSet:\n 00: -25.2 (0:1,1:1,(2:1,3:1):1);\n", "does not begin"),
        (XREAD + "tread (0 (1 2))*(0 (1 4));", "tree 2.*taxon '4' is not in the matrix"),
        ("tread (A (B C))\n(A (C B));", r"put \* between trees"),
        ("tread (A (B C))*(A (C", "tree 2.*cut off"),
        (XREAD, "holds no tree.*TNT"),
        ("#DENDROSCOPE\n{TREE 'a'\n((A,B),C", "line 2.*cut off"),
        ("#DENDROSCOPE\n{TREE 'a'\n((A,B),,C);\n}", "tree 1, line 3, column 8"),
    ],
    ids=range(14),
)
def test_damage_is_an_error_with_its_place(files, text, complaint):
    with pytest.raises(cladeweave.InputError, match=f"^bad.*{complaint}"):
        cladeweave.read(files("bad", text))


@pytest.mark.parametrize(
    "text",
    [
        "tread ((A:1 B:2)=40:0.5 (C D)=9/90:3 );",
        "g\t((A:1,B:2)40:0.5,(C,D)90:3);\t7",
        "#DENDROSCOPE\n{TREE 'a'\n((A:1,B:2)40:0.5,(C,D)90:3);\n}",
    ],
)
def test_support_and_lengths_come_through(files, text):
    assert cladeweave.read(files("t", text), min_support=70).newick == "(A,B,(C,D));\n"
    assert cladeweave.read(files("t", text), min_length=0.5).newick == "(A,B,(C,D));\n"


def test_numbered_taxa_of_tnt_without_their_matrix(files):
    trees = cladeweave.read(files("t", "tread (0 (1 2 ));"), synonyms=files("s", "0,O\n1,A\n2,B"))
    assert trees.newick == "(O,(A,B));\n"
    assert "taxname" in trees.warnings[0]
