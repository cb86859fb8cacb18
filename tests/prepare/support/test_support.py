import pytest
from helpers import converted

import cladeweave


@pytest.mark.parametrize(
    "form",
    [
        "{percent}:1",
        "{fraction}",
        ":1[{percent}]",
        "99.5/{percent}:1",
        "10/0.2/{percent}",
        "name:1[&&NHX:S=x:B={percent}:D=N]",
        "[&height=3,posterior={fraction},rate=0.1]:1",
        '[&prob={fraction}e+00,prob_stddev=0,prob(percent)="1"]:1[&length_mean=1]',
        "'[q1=0.4;pp1={fraction};pp2=0.1;QC=9]':1",
        "[&label={percent}]",
    ],
)
def test_support_as_programs_write_it(form):
    strong, weak = (form.format(percent=value, fraction=value / 100) for value in (57, 56))
    text = f"((A,B){strong},(C,D){weak},(E,F),((G,H){weak}));"
    assert converted(text, min_support=57) == "((A,B),C,D,(E,F),G,H);"


def test_the_scale_is_decided_for_each_file_and_reported(files):
    paths = [
        files("f", "((A,B)1,(C,D)0.5);"),
        files("p", "((A,B)1,(C,D)80);"),
        files("n", "((A,B),C);"),
    ]
    trees = cladeweave.read(paths, min_support=70)
    assert trees.newick == "((A,B),C,D);\n(A,B,(C,D));\n((A,B),C);\n"
    assert trees._collection.notes == [
        "support was read as fractions in 1 file: f.",
        "support was read as percentages in 1 file: p.",
    ]
    assert "lack of support values, on 1 file: n" in trees.warnings[0]


def test_doubtful_support():
    with pytest.raises(cladeweave.InputError, match="950 is neither"):
        cladeweave.read("((A,B)950,C);", min_support=70)
    assert "set min_support to 70" in cladeweave.read("((A,B)0.5,C);", min_support=0.7).warnings[0]
    assert (
        "file of their own"
        in cladeweave.read("((A,B)0.9,C); ((A,B)90,C);", min_support=70).warnings[0]
    )
