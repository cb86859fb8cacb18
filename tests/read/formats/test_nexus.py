import pytest
from helpers import converted

import cladeweave

TREES = "begin trees; tree t = ((1,2),3); end;\n"


def taxa(names, more=""):
    return f"begin taxa; dimensions ntax=3; taxlabels {names}; {more} end;\n"


def data(rows, block="data", dimensions="ntax=3 nchar=4"):
    return f"begin {block}; dimensions {dimensions}; matrix\n{rows};\nend;\n"


ABC, DEF = "A acgt\nB acgt\nC acgt\n", "D acgt\nE acgt\nF acgt\n"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (taxa("A B C"), "#NEXUS\n" + taxa("D E F")),
        (taxa("A B C"), "#nexus\n" + data(DEF)),
        (data(ABC), "#NEXUS\n" + taxa("D E F")),
        (data(ABC), data(DEF)),
        (taxa("A B C"), data(DEF)),
        (taxa("A B C"), data(DEF, "characters", "newtaxa ntax=3 nchar=4")),
        (taxa("A B C", "title t;"), "\ufeff#NEXUS[again]\n" + taxa("D E F", "title t;")),
    ],
    ids=range(7),
)
def test_files_joined_end_to_end(first, second):
    trees = cladeweave.read(f"#NEXUS\n{first}{TREES.strip()}{second}{TREES}")
    assert (trees.newick, trees.warnings) == ("((A,B),C);\n((D,E),F);\n", [])


def test_a_joined_file_inherits_neither_taxa_nor_an_open_block():
    first = "#NEXUS\n" + taxa("A B C") + "begin trees; translate 1 C, 3 A; tree t = ((1,2),3);\n"
    trees = cladeweave.read(f"{first}#NEXUS\n{TREES}")
    assert trees.newick == "((C,B),A);\n((1,2),3);\n"
    assert "no END" in trees.warnings[0]


LINKED = "begin trees; title D; link {}; tree t = ((1,2),3); end;"
TWO_BLOCKS = taxa("A B C", "title 'Taxa one';") + taxa("D E F", "title two; blockid WM12;")


@pytest.mark.parametrize(
    "text",
    [
        TWO_BLOCKS + LINKED.format("taxa = 'Taxa one'"),
        TWO_BLOCKS + LINKED.format("CHARACTERS=x TAXA=taxa_ONE"),
        TWO_BLOCKS + "begin trees; tree t = ((1,2),3); link taxa=Taxa_one; end;",
        taxa("A B C") + LINKED.format("taxa = untitled"),
        taxa("A B C") + data("C acgt\nB acgt\nA acgt\n") + TREES,
        taxa("A B C") + data("C acgt\n", "characters", "ntax=1 nchar=4") + TREES,
        taxa("A B C") + "begin trees; translate x 1, y 2, 1 3; tree t = ((x,y),1); end;",
        taxa("A[x] [it's] 'B'[y]\nC") + TREES,
        "BEGIN[a]TAXA; TAX[b]LABELS A B C; END[c]; BEGIN TR[d]EES; TREE[e]t[f]=((1,2),3); END;",
        "begin trees; translate 1'A',2'B',3[x]C; tree 'it''s; = (x' = ((1,2),3); end;",
        'begin trees; tree t = [&R] ((A[&name="a]b",c=1],B),C); end;',
        data("A ac\ngt\nB a{ct}\n(ag)t\nC ac [x] gt") + TREES,
        data("A acgt B acgt C acgt") + TREES,
        "begin notes; text text='a [\nend; begin trees; tree x = (D,E);\n'; end;"
        + taxa("A B C")
        + TREES,
        "begin notes; text text='it''s [0,1)'; end;" + taxa("A B C") + TREES,
        "begin paup; log 'tis; end;\n" + taxa("'A' B C") + TREES,
        "begin characters; charstatelabels 1 size/'[0,1)' '[1,2)'/'a;b'; end;"
        + taxa("A B C")
        + TREES,
        'begin notes; text text="a [\nb"; end;' + taxa("A B C") + TREES,
    ],
    ids=range(18),
)
def test_spellings_of_one_tree(text):
    trees = cladeweave.read(f"#NEXUS\n{text}")
    assert (trees.newick, trees.warnings) == ("((A,B),C);\n", [])


def test_a_comment_does_not_end_a_name():
    text = "#NEXUS\n" + taxa("Ho[x]mo [Pan]_sp C") + "begin trees; tree t = ((H[y]omo,2),3); end;"
    assert converted(text) == "((Homo,'[Pan]_sp'),C);"


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (taxa("A b B C") + TREES, "NTAX=3, but TAXLABELS lists 4"),
        (taxa("A B") + TREES, "NTAX=3, but TAXLABELS lists 2"),
        (data(ABC + DEF) + TREES, "NTAX=3, but the matrix seems to have 6"),
        (TWO_BLOCKS + LINKED.format("taxa = three"), "LINK names 'three'"),
    ],
    ids=range(4),
)
def test_numbers_whose_taxa_are_uncertain_are_refused(text, complaint):
    with pytest.raises(cladeweave.InputError, match=f"tree 1, line.*{complaint}"):
        cladeweave.read(f"#NEXUS\n{text}")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (taxa("D E F G") + "begin trees; tree t = ((D,E),F); end;", "NTAX=3"),
        (TWO_BLOCKS + TREES, "no LINK"),
        (
            TWO_BLOCKS + "begin characters; link taxa=Taxa_one; end;" + TREES,
            "no LINK",
        ),
        ("begin trees; tree a = [&W 5];\ntree b = ((D,E),F); end;", "1 empty tree (line 2"),
        ("begin tree; tree a = (A,B); end; begin trees; tree b = ((D,E),F); end;", "each TREE"),
        ("begin networks; network n = (A,B); end;" + taxa("D E F") + TREES, "each NETWORK"),
        ("begin trees; tree b = ((D,E),F) [&W 2]; end;", "Put it before the tree"),
    ],
    ids=range(7),
)
def test_what_is_doubtful_or_left_out_is_told(text, warning):
    trees = cladeweave.read(f"#NEXUS\n{text}")
    assert (trees.newick, trees._collection.trees.weights) == ("((D,E),F);\n", None)
    assert [warning in told for told in trees.warnings] == [True]
