from helpers import converted

import cladeweave


def test_duplicates():
    assert converted("(((W,W),W),(B,C));") == "(W,(B,C));"
    assert converted("(W,W,(B,O));", outgroup="O") == "(O,(B,W));"
    trees = cladeweave.read("(((W,B),D),(W,C)); (A,B);", duplicates="prune")
    assert trees.newick == "((B,D),C);\n(A,B);\n"
    assert "input:1 (W)" in trees.warnings[0]
    assert "1 species in no tree: W" in trees.warnings[1]
