"""What a file says of its characters besides their states, and the formats of other programs."""

import pytest

import cladeweave

MATRIX = """#NEXUS
begin data; dimensions ntax=4 nchar=4; charlabels w x y z;
matrix
A 1110
B 1001
C 0101
D 0010
;
end;
"""
W, X, Y, Z = "((A,B),C,D);", "((A,C),B,D);", "((A,D),B,C);", "((B,C),A,D);"


def assuming(files, commands):
    return files("m.nex", f"{MATRIX}begin assumptions; {commands}; end;")


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("exset * out = 1", [X, Y, Z]),
        ("EXSET * out = 2 - 3", [W, Z]),
        ("exset * out = 3-.", [W, X]),
        ("exset * out = 1-4\\2", [X, Z]),
        ("exset * out = x 4", [W, Y]),
        ("exset * out (vector) = 0110", [W, Z]),
        ("charset ends = 1 4; exset * out = ends", [X, Y]),
        ("ancstates * old = 0: 2-4, 1: 1", ["((C,D),A,B);", X, Y, Z]),
    ],
)
def test_exclusions_and_ancestral_states(files, commands, expected):
    trees = cladeweave.read([], characters=assuming(files, commands))
    assert trees.newick.split() == expected
    assert "not applied" not in " ".join(trees.warnings)


@pytest.mark.parametrize(
    ("commands", "winner"),
    [
        ("wtset * heavy = 9: 2", "A,C"),
        ("wtset * heavy = 0.1: 1-3, 2: z", "B,C"),
        ("wtset * heavy (vector) = 1 1 10 1", "A,D"),
    ],
)
def test_the_heaviest_character_wins(files, commands, winner):
    assert f"({winner})" in cladeweave.supertree([], characters=assuming(files, commands)).newick


@pytest.mark.parametrize(
    "commands",
    [
        "exset out = 1",
        "exset * out = 5",
        "exset * out = nothing",
        "exset * out (vector) = 01",
        "wtset * heavy = -1: 2",
        "ancstates * old = 2: 1",
        "typeset * kinds = ord: 1",
    ],
)
def test_what_is_not_applied_is_named(files, commands):
    trees = cladeweave.read([], characters=assuming(files, commands))
    assert trees.newick.split() == [W, X, Y, Z]
    assert f"{commands.split()[0].upper()} " in trees.warnings[0]
    assert "was not applied" in trees.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "xread\n'a title'\n4 4\nA 1110\nB 1001\nC 0101\nD 0010\n;\nproc /;",
        "xread 4 4\n&[num]\nA 11\nB 10\nC 01\nD 00\n&[num]\nA 10\nB 01\nC 01\nD 10;",
        ">A\n11\n10\n>B\n1001\n>C\n0101\n>D\n0010\n",
    ],
)
def test_tnt_and_fasta(files, text):
    assert cladeweave.read([], characters=files("m", text)).newick.split() == [W, X, Y, Z]


def test_the_codes_of_tnt_are_not_passed_over_in_silence(files):
    path = files("m", "xread 2 3\nA 11\nB 10\nC 01\n;\nccode ] 0;")
    assert "were not applied" in " ".join(cladeweave.read([], characters=path).warnings)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("xread 2 3\nA 11\nB 10\nC 01\n", "does not end in a semicolon"),
        (MATRIX + MATRIX.removeprefix("#NEXUS"), "several matrices"),
        (MATRIX.replace("charlabels w x y z", "format nolabels"), "NOLABELS"),
    ],
)
def test_refusals(files, text, complaint):
    with pytest.raises(cladeweave.InputError, match=complaint):
        cladeweave.read([], characters=files("m", text))
