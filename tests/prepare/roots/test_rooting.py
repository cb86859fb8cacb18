from random import Random

import dendropy
import naive
import pytest
import zoo
from helpers import converted

import cladeweave


def clades(text, **settings):
    return naive.clades(converted(text, **settings))


@pytest.mark.parametrize(
    ("text", "outgroup", "expected"),
    [
        ("(A,B,(C,O));", "O", "(O,(C,(A,B)));"),
        ("[&U](O1,O2,(A,(B,C)));", "O1+O2", "((O1,O2),(A,(B,C)));"),
        ("(O1,(O2,(A,(B,C))));", "O1+O2", "((O1,O2),(A,(B,C)));"),
        ("[&R]((A,O2),(B,C));", "O1+O2", "(O2,(A,(B,C)));"),
        ("((A,O2),(B,O1),C);", "O1, O2", "(O1,(B,(C,(A,O2))));"),
        ("((A,O2),B,C);", "O1,O2", "(O2,(A,(B,C)));"),
        ("(O1,A,O2,B);", "O1+O2", "((O1,O2),(A,B));"),
        ("(A,B,(C,Mus_musculus));", "mus musculus", "(Mus_musculus,(C,(A,B)));"),
        ("(A,B,(C,X+Y));", "X+Y", "(X+Y,(C,(A,B)));"),
    ],
)
def test_outgroups(text, outgroup, expected):
    assert clades(text, outgroup=outgroup) == naive.clades(expected)


def test_a_root_that_is_already_right_keeps_the_written_order():
    assert converted("(((B,A),C),O);", outgroup="O") == "(((B,A),C),O);"


def test_an_outgroup_that_is_not_monophyletic_is_named():
    trees = cladeweave.read("(O1,O2,(A,B)); ((O1,A),O2,((B,C),D));", outgroup="O1+O2")
    assert naive.clades(trees.newick.split()[1]) == naive.clades("(((O1,A),O2),((B,C),D));")
    assert "not monophyletic in 1 tree: input:2" in trees.warnings[0]


def annotate(rng, tree, everyone, values):
    if isinstance(tree, str):
        return f"{tree}:{rng.uniform(0.1, 2):.4f}"
    split = frozenset([naive.leaves(tree), everyone - naive.leaves(tree)])
    value = values.setdefault(split, rng.randint(2, 100))
    inside = ",".join(annotate(rng, child, everyone, values) for child in tree)
    return f"({inside}){value}:{rng.uniform(0.1, 2):.4f}"


def test_rerooting_keeps_every_split_and_its_support():
    for seed in range(400):
        rng = Random(seed)
        tree = zoo.random_tree(rng, [f"s{i}" for i in range(rng.randint(4, 12))], 0.2 * (seed % 2))
        everyone, values = naive.leaves(tree), {}
        text = annotate(rng, tree, everyone, values) + ";"
        outgroup = set(rng.sample(sorted(everyone), rng.randint(1, 3) if seed % 2 == 0 else 1))
        settings = {"outgroup": "+".join(sorted(outgroup))}
        (rooted,) = naive.parse(converted(text, **settings))
        assert naive.unrooted_splits(rooted) == naive.unrooted_splits(tree)
        sides = [
            s
            for c in naive.clades(tree) | {frozenset([m]) for m in everyone}
            for s in (c, everyone - c)
        ]
        assert len(rooted) == 2
        largest_free = max(len(side) for side in sides if not side & outgroup)
        assert any(
            len(naive.leaves(c)) == largest_free and not naive.leaves(c) & outgroup for c in rooted
        )
        assert clades(naive.newick([zoo.shuffled(rng, tree)]), **settings) == naive.clades(rooted)
        (contracted,) = naive.parse(converted(text, min_support=50, **settings))
        assert naive.unrooted_splits(contracted) == {
            s for s in naive.unrooted_splits(tree) if values[s] >= 50
        }


def test_midpoint_agrees_with_dendropy():
    for seed in range(150):
        rng = Random(seed)
        tree = zoo.random_tree(rng, [f"s{i}" for i in range(rng.randint(3, 12))], 0.2)
        text = annotate(rng, tree, naive.leaves(tree), {}) + ";"
        other = dendropy.Tree.get(data=text, schema="newick", rooting="force-rooted")
        other.reroot_at_midpoint()
        expected = other.as_string("newick", suppress_rooting=True, suppress_edge_lengths=True)
        assert clades(f"[&U]{text}", unrooted="midpoint") == naive.clades(expected)


def test_a_midpoint_on_a_node_invents_no_clade():
    assert clades("[&U](A:1,B:1,(C:3,D:3):1);", unrooted="midpoint") == naive.clades("(C,D,(A,B));")


@pytest.mark.parametrize(("text", "outgroup"), [("[&U](A,B,(C,D));", None), ("(A,B,(C,D));", "O")])
def test_the_choices_for_a_tree_without_a_root(text, outgroup):
    text = f"[&R]((A,B),C); ((A,B),O); {text}"
    with pytest.raises(cladeweave.InputError, match=r"tree 3.*outgroup.*unrooted"):
        cladeweave.read(text, outgroup=outgroup, unrooted="error")
    with pytest.raises(cladeweave.InputError, match=r"tree 3.*needs a length"):
        cladeweave.read(text, outgroup=outgroup, unrooted="midpoint")
    assert converted(text, outgroup=outgroup, unrooted="as_written").endswith("(A,B,(C,D));")
    skipped = cladeweave.read(text, outgroup=outgroup, unrooted="skip")
    assert (skipped.ids, skipped.species) == (["input:1", "input:2"], ["A", "B", "C", "O"])
    assert "input:3" in skipped.warnings[0]


def test_a_mistyped_outgroup_gets_a_suggestion():
    with pytest.raises(cladeweave.InputError, match="Did you mean 'Chicken'"):
        cladeweave.read("(A,B,Chicken);", outgroup="Chiken")
    with pytest.raises(cladeweave.InputError, match="no tree is left"):
        cladeweave.read("(A,B,Chicken);", outgroup="Chiken", unrooted="skip")


def test_likelihood_output_draws_one_warning():
    suspect = "(A:1,B:1,(C:1,D:1):1);"
    trees = cladeweave.read(
        f"{suspect} (A,B,(C,D)); [&R]{suspect} (A:1,B:1,(C:1,D:1,E:1):1); {suspect}",
        unrooted="error",
    )
    (warning,) = trees.warnings
    assert warning.startswith("2 trees may be unrooted")
    assert "input:1, input:5" in warning
    assert "outgroup" in warning


def test_astral_output_has_an_arbitrary_root():
    text = "(A,(B,(C,(D,E)1:0.5)1:0.7):0.0);"
    assert "may be unrooted" in cladeweave.read(text, unrooted="error").warnings[0]
    assert "inferred the root" in cladeweave.read(text, unrooted="infer").warnings[0]


def test_midpoint_applies_to_an_unmarked_likelihood_tree():
    found = clades("(A:0.1,B:0.1,(C:0.2,D:0.9):0.1);", unrooted="midpoint")
    assert found == naive.clades("(((A,B),C),D);")


def test_ignore_roots():
    text = "[&R]((A:1,B:1):1,(C:1,D:9):1);"
    assert clades(text, unrooted="midpoint") == naive.clades("((A,B),(C,D));")
    assert clades(text, unrooted="midpoint", ignore_roots=True) == naive.clades("(((A,B),C),D);")
    with pytest.raises(cladeweave.InputError, match=r"ignore_roots.*infer.*coalescent"):
        cladeweave.read(text, ignore_roots=True, unrooted="error")


def test_a_polytomy_at_the_root_is_doubted_only_under_conflict():
    agreeing = "(A,B,(C,D));(A,B,(C,E));"
    assert converted(agreeing, unrooted="infer") == agreeing
    result = cladeweave.supertree(
        "(A,B,(C,D));(C,D,(A,B));(B,D,(A,E));(A,B,(D,F));(A,E,(B,C));", unrooted="infer"
    )
    assert "inferred the root of 5 trees" in result.warnings[0]


def test_a_short_outgroup_branch_does_not_cost_the_ingroup():
    found = clades("(O:0,A:1,(B:1,C:1):1);", outgroup="O", min_length=0.1)
    assert found == naive.clades("(O,(A,(B,C)));")


def test_min_length_judges_the_whole_edge_that_a_root_divides():
    text = "(O:1,P:1,(B:1,C:1):0.4);"
    assert len(clades(text, outgroup="O+P", min_length=0.3)) == 2
    assert not clades(text, outgroup="O+P", min_length=0.4)
