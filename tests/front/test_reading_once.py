"""After `read`, nothing needs the files."""

import shutil
from pathlib import Path

import pytest
from helpers import results

import cladeweave
from cladeweave._base.policies import POLICIES

GENE = "((A:1,B:{})90:1,(C:1,D:1)80:1,(E:1,F:1)70:1);\n"
FILES = {
    "trees": GENE.format(1) * 6 + GENE.format(90) + "((A:1,C:1)9:1,(B:1,D:1)9:1,(E:1,f:1)9:1);",
    "synonyms": "f,F",
    "weights": "trees:1,2",
    "exclude": "trees:2",
    "species_list": "A\nB\nC\nD\nE",
    "groups": "A,left\nB,left\nC,right",
    "taxonomy": "((A,B)AB,(C,D,E,F)CF)root;",
    "characters": "species,one\nA,1\nB,1\nC,0",
    "reference": "((A,B),((C,E),(D,F)));",
}


@pytest.mark.parametrize("first", ["vote", "coalescent"])
@pytest.mark.parametrize("policy", POLICIES)
def test_every_result_comes_after_the_input_is_deleted(files, first, policy):
    paths = {key: files(f"in/{key}", text) for key, text in FILES.items()}
    if policy == "fail":
        files("in/exclude", "trees:8")
        del paths["synonyms"]
    cladeweave.supertree(**paths, on_conflict=policy).write("direct")
    trees = cladeweave.read(**paths, on_conflict=first)
    shutil.rmtree("in")
    result = cladeweave.supertree(trees, on_conflict=policy)
    result.write("later")
    assert results("later") == results("direct")
    assert result.svg == Path("direct/supertree.svg").read_text()
    assert result.table("outliers")["species"][0] == "B"


def test_a_fault_is_located_after_the_input_is_deleted(files):
    trees = cladeweave.read(
        files("t", "((A,B),C);\n[&U](A,B,(C,D));"), on_conflict="coalescent", unrooted="error"
    )
    Path("t").unlink()
    with pytest.raises(cladeweave.InputError, match="t, tree 2, line 2"):
        cladeweave.supertree(trees, on_conflict="vote")
