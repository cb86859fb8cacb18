"""Matrices of 0, 1 and missing."""

import gzip

import naive
import pytest
import zoo
from helpers import run_steps, summary, table

import cladeweave

COLUMNS = "((A,B),C,D);\n((A,B,C),D);\n((A,C),D);\n"
NEXUS = "#NEXUS\nbegin data; dimensions ntax=4 nchar=3; format {};\n{}matrix\n{}\n;\nend;\n"


def read(files, text, **settings):
    return cladeweave.read([], characters=files("m", text), **settings)


def matrix_of(trees):
    statements = naive.statements(trees)
    header = ",".join(["species", *(f"c{i}" for i in range(len(statements)))])
    rows = (
        [
            name,
            *("1" if name in ones else "0" if name in zeros else "?" for ones, zeros in statements),
        ]
        for name in sorted(naive.species_of(trees))
    )
    return "\n".join([header, *map(",".join, rows)])


@pytest.mark.parametrize(
    "text",
    [
        "species,x,y,z\nA,1,1,1\nB,1,1,?\nC,0,1,1\nD,0,0,0\n",
        "A\t1\t1\t1\r\nB\t1\t1\t-\r\nC\t0\t1\t1\r\nD\t0\t0\t0",
        '"";"1";"2";"3"\n"A";1;1;1.0\n"B";1;1;\n"C";0;1;1.0\n"D";0;0;0.0\n',
        "x y z\nA 1 1 1\nB 1 1 NA\nC 0 1 1\nD 0 0 0\n",
        gzip.compress(b" 4 3\nA 111\nB 11?\nC 0 1 1\nD 000\n"),
        "4 3\nA         111\nB         11-\nC         011\nD         000\n",
        "4 3\nA 11\nB 11\nC 01\nD 00\n\n1\n?\n1\n0\n",
        "4 3\nA 1\n11\nB 11\n?\nC 011\nD\n000\n",
        NEXUS.format("missing=N gap=-", "", "A 111 [a; [b]] 'B' 11n\nC 0\n 1 1\nD 000"),
        NEXUS.format("interleave matchchar=.", "", "A 11\nB ..\nC 0.\nD 00\n\nA 1\nB ?\nC .\nD 0"),
        NEXUS.format("transpose", "taxlabels A B C D;", "x 1100\ny 1110\nz 1?10"),
    ],
)
def test_formats(files, text):
    assert read(files, text).newick == COLUMNS


def test_names_of_ten_characters_need_no_blank_after_them(files):
    text = "3 2\nHomo sapie11\nPan troglo1?\nGorilla   00\n"
    assert read(files, text).species == ["Gorilla", "Homo sapie", "Pan troglo"]


def test_a_workbook_and_a_data_frame(files):
    pandas = pytest.importorskip("pandas")
    states = {"x": [1, 1, 0, 0], "y": [1, 1, 1, 0], "z": [1, None, 1, 0]}
    frame = pandas.DataFrame(states, index=list("ABCD"))
    frame.to_excel("m.xlsx")
    for given in (frame, "m.xlsx"):
        assert cladeweave.read([], characters=given).newick == COLUMNS


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("taxon,Alu1,,Alu1\nA,1,1,1\nB,0,0,0\n", ["Alu1#1", "m:2", "Alu1#3"]),
        (NEXUS.format("", "charlabels x 'y; z';", "A 111 B 111 C 111 D 000"), ["x", "y; z", "m:3"]),
        (
            NEXUS.format("", "charstatelabels 1 x / no yes, 3 z;", "A 111 B 111 C 111 D 000"),
            ["x", "m:2", "z"],
        ),
    ],
)
def test_columns_go_by_their_names(files, text, ids):
    assert read(files, text).ids == ids


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "species,x,y\nA,1,0\nB,1,2\n",
            r"line 3: species 'B' has the state '2' for character 2 \('y'",
        ),
        ("A,1,2,0\nB,1,0,0\n", "line 1: species 'A' has the state '2'"),
        ("species,x,y\nA,10,\nB,1,0\n", "the state '10'"),
        ("species,x,y\nA,1,0\nB,1\n", "line 3: species 'B' has 1 state"),
        ("species,x\nA,1\na,0\n", "'A' and 'a' are one species"),
        ("species,x\nA,?\n", "no state but"),
        ("2 3\nA 101\nB 1A1\n", "species 'B' has the state 'A' for character 2"),
        ("3 3\nA 101\nB 101\n", "announces 3 species"),
        (NEXUS.format("", "", "A 1{01}1\nB 111\nC 000\nD 000"), "species 'A' has the state '{'"),
        (NEXUS.format("", "", "Aa 11\nBb 111\nCc 000\nDd 000"), "'Aa' has 2 states"),
        (NEXUS.format("", "", "A 111\nB 111\nC 000"), "announces 4 species"),
        ("#NEXUS\nbegin trees; tree t = (A,B); end;", "no DATA"),
        ("((A,B),C);", "m"),
        ("", "holds no matrix"),
    ],
)
def test_faults_are_named(files, text, message):
    with pytest.raises(cladeweave.InputError, match=message):
        read(files, text)


def test_columns_rank_after_the_trees_and_are_named_in_the_evidence(files):
    matrix = files("m.csv", "species,Alu7,none,L1\nA,1,?,0\nb,0,?,1\nC,1,?,0\nD,0,?,1\nE,?,?,?\n")
    out = run_steps("out", files("t.nwk", "((A,B),C);"), characters=matrix, on_conflict="ranked")
    assert summary(out)["conflicts"][0]["trees"] == ["t.nwk:1", "Alu7"]
    assert [(row["id"], row["rejected"]) for row in table(out / "trees.tsv")] == [
        ("t.nwk:1", "0"),
        ("Alu7", "1"),
        ("none", "0"),
        ("L1", "0"),
    ]
    assert any("1 species with no state: E" in warning for warning in summary(out)["warnings"])


def test_an_outgroup_is_not_ignored_in_silence(files):
    assert "outgroup has no effect" in read(files, "A,1\nB,0\n", outgroup="A").warnings[0]


def test_a_column_can_be_weighted(files):
    matrix = files("m.csv", "species,x,y\nA,1,1\nB,1,0\nC,0,1\n")
    for name, expected in (("x", "((A,B),C);"), ("y", "((A,C),B);")):
        weights = files("w.csv", f"{name},3\n")
        assert cladeweave.supertree([], characters=matrix, weights=weights).newick == expected


@pytest.mark.parametrize("kind", ["compatible", "noisy"])
def test_the_matrix_of_some_trees_gives_their_ranked_tree(kind):
    for trees in zoo.collections(kind, 40):
        if statements := naive.statements(trees):
            found = cladeweave.supertree([], characters=matrix_of(trees), on_conflict="ranked")
            species = frozenset().union(*(ones | zeros for ones, zeros in statements))
            assert naive.clades(found.newick) == naive.greedy(species, statements)


def test_the_matrix_of_published_trees_gives_their_ranked_tree(shared):
    newick = cladeweave.read(shared / "data/profiles/primates_vos").newick
    trees = naive.parse(newick)[:40]
    found = cladeweave.supertree([], characters=matrix_of(trees), on_conflict="ranked")
    expected = cladeweave.supertree(naive.newick(trees), on_conflict="ranked")
    assert found.conflicts
    assert naive.clades(found.newick) == naive.clades(expected.newick)


def test_a_line_break_in_a_cell_is_a_space(files):
    trees = read(files, 'species,x\n"Aus\nbus",1\nB,1\nC,0\n')
    assert trees.newick.strip() == "((Aus_bus,B),C);"
