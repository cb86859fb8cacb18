"""Damaged input gives trees or an InputError, and nothing else."""

from random import Random

import pytest
from packing import ARCHIVERS, COMPRESSORS, as_workbook, as_zip

import cladeweave

ROUNDS = 400
TREES = {
    "nexus": (
        "#NEXUS\nbegin taxa; title 'a b'; dimensions ntax=3; taxlabels A B[x]b C; end;\n"
        "begin data; dimensions ntax=3 nchar=2; matrix\nA 0{01}\nD 01\nC 1\n1;end;\n"
        "begin notes; text text='x\n['; end; begin trees; link taxa=a_b; translate x 1;\n"
        "tree gen.0 = [&W 1/2] ((x,2)[&prob=0.5,s={1,2}],3); tree gen.10 = (1,(2,3)9/8); end;"
    ),
    "names": "g1: ((A,_R_B)'12:g__X':0,C{FG});\ng2: NA\n'g 3' ((B:1,C#1)Node2/7:1 #1,A)5;\n",
    "headings": ">g1\n((A,B)'14',(C,D)'13');\n>g2\n(A,(B,(C,D)'[pp1=1]':1):0.0);\n",
    "trace": "# x\nIteration\tlnL\ttree\n0\t-1\t((A,B)[&index=1],C);\n10\t-2\t(A,(B,C));\n",
    "csv": 'gene,tree,n\ng1,"((A,B),C);",1\ng2,"((A,""B b""),C);",2\n',
    "tnt": "xread 't' 2 3\nA 00\nB 01\nC 11;\ntread 'x' ((0 1)=9:1 2)*(A (B C));\nttags +4 9;",
    "dendroscope": "#DENDROSCOPE\n{TREE 'a'\n((A:1,B),C);\n}\n{GRAPHVIEW\n1: x;\n}\n{NETWORK\n}",
    "phyloxml": (
        '<phyloxml><phylogeny/><phylogeny><clade><clade><confidence type="a">1</confidence>'
        '<confidence type="b">2</confidence><clade><name>A</name></clade><clade><name>B</name>'
        "</clade></clade><clade><name>C</name></clade></clade></phylogeny></phyloxml>"
    )
    * 2,
}
MEMBERS = {"a/g.treefile": "((A,B),C);", "a/g.contree.gz": COMPRESSORS["gz"](b"(A,B);")}
PACKED = {
    **{kind: pack(MEMBERS) for kind, pack in ARCHIVERS.items()},
    "tar": ARCHIVERS["tar"]({"é" * 60: "(A,B);"})[:3072],
    "bz2": COMPRESSORS["bz2"](b"((A,B),C);"),
}
TABLES = {
    "synonyms": [
        b"Accepted name;synonym;note\nX;A;\nY;B;a, b\n",
        b"X:A,B\nY:C\n",
        b"X 2 A B\nY 1 C\n",
        as_workbook([["A", "X"], ["B", 1.5]]),
    ],
    "weights": [b"note,weight,file\nx,2,t\n,0.5,t:1\n", as_zip({"w": "t\t2"})],
}
PIECES = [
    *(bytes([byte]) for byte in b"()[]{},;:'\"\n\t =/*#&0\0\1\xff<>"),
    *(b"[&W ", b"A", b"end;", b"1e999", b"#NEXUS\n", b"99999999999999999999", "²٣".encode()),
]
SETTINGS = [
    {},
    {"min_support": 50, "min_length": 0},
    {"min_support": 50, "support_field": 2, "burnin": 1},
    {"min_support": 50, "support_field": "b", "support_max": 10},
    {"outgroup": "A", "duplicates": "prune"},
]


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(0, 4)):
        at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        piece = rng.choice([b"", rng.choice(PIECES), rng.randbytes(1), data[other : other + 9]])
        data[at : at + rng.choice([0, 1, len(piece), 6])] = piece
    return bytes(data)


def outcome(trees, **settings):
    try:
        return cladeweave.read(trees, **settings).newick
    except cladeweave.InputError:
        return None


@pytest.mark.parametrize("kind", TREES)
def test_text(kind):
    rng, refused = Random(kind), 0
    for _ in range(ROUNDS):
        data = damaged(TREES[kind].encode(), rng)
        written = outcome(data, **rng.choice(SETTINGS))
        refused += written is None
        assert written is None or outcome(written), data
    assert 0 < refused < ROUNDS


@pytest.mark.parametrize("kind", PACKED)
def test_archives(kind):
    rng = Random(kind)
    assert {outcome(damaged(PACKED[kind], rng)) is None for _ in range(ROUNDS // 4)} == {
        True,
        False,
    }


@pytest.mark.parametrize("setting", TABLES)
def test_tables(files, setting):
    rng, trees = Random(setting), files("t", "((A,B),C);")
    tables = (files("table", damaged(rng.choice(TABLES[setting]), rng)) for _ in range(ROUNDS))
    assert {outcome(trees, **{setting: table}) is None for table in tables} == {True, False}
