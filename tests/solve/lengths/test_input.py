"""Lengths on their way from the input to the fit, and from there to each output."""

import sys
from array import array
from random import Random

import naive_lengths as naive
import pytest
from helpers import cli, run, run_steps, succeeded, summary, table

import cladeweave
from cladeweave._solve.lengths.fit import fit_lengths
from cladeweave._trees.arrays import gather
from cladeweave._trees.reshape import Selector

KINDS = pytest.mark.parametrize("kind", ["ages", "distances"])
SOUND = "(((A:1,B:1):1,C:2):2,D:4);"


def built(text, kind, **settings):
    return cladeweave.supertree(text, branch_lengths=kind, **settings)


@KINDS
@pytest.mark.parametrize(
    ("tree", "fault"),
    [
        ("((A,B),C);", "no branch lengths"),
        ("((A,B),C):5;", "no branch lengths"),
        ("((A:9,B):9,C:9);", "missing or not a number"),
        ("((A:9,B:nan):9,C:9);", "missing or not a number"),
        ("((A:9,B:inf):9,C:9);", "an infinite length"),
        ("((A:9,B:-1e999):9,C:9);", "an infinite length"),
        ("((A:0,B:0):0,C:0);", "no length above 0"),
    ],
)
def test_a_tree_with_unusable_lengths_is_named_and_left_out(kind, tree, fault):
    result = built(SOUND + tree, kind)
    assert result.newick == SOUND
    (warning,) = result.warnings
    assert "leaves out 1 tree (input:2)" in warning
    assert fault in warning
    assert result._merged.final.lengths.trees_fitted == 1
    with pytest.raises(cladeweave.InputError, match=f"input:1.*{fault}.*leave branch_lengths out"):
        built(tree, kind)


@KINDS
def test_a_tree_of_weight_0_has_no_say(fit_weighted, kind):
    supertree, lengths = fit_weighted(SOUND + "((A:7,B:7):1,C:8);", [1, 0], kind)
    assert supertree == naive.parse(SOUND)
    assert "a weight of 0" in lengths.warnings[0]


@KINDS
def test_negative_lengths_are_named_and_never_written(kind):
    supertree, lengths = naive.fit("(((A:3,B:3):-1,C:2):2,D:4);", kind)
    assert min(naive.edges(supertree).values()) == 0
    assert "negative branch lengths in 1 tree (input:1)" in lengths.warnings[0]


@KINDS
@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("((((A:1,B:1):0.25):0.75,C:2):2,D:4):7;", {}),
        ("(A:1,B:1,(C:2,D:6):1);", {"outgroup": "D"}),
        ("[&U](A:1,B:1,(C:2,D:6):1);", {"unrooted": "midpoint"}),
        ("((((A:0.5,A:0.5):0.5,B:1):1,C:2):2,D:4);", {"duplicates": "prune"}),
        ("((((A:0.5,X:0.5):0.5,B:1):1,C:2):2,(D:3,X:3):1);", {"duplicates": "prune"}),
        ("((((A:0.5,A:0.5):0.5,B:1):1,C:2):2,D:4);", {"duplicates": "individuals"}),
        (SOUND + "(((A:1,B:1)10:1,C:2)90:2,D:4);", {"min_support": 50}),
    ],
)
def test_preparation_keeps_path_lengths(kind, text, settings):
    found = naive.distances(naive.fit(text, kind, **settings)[0])
    assert found == pytest.approx(naive.distances(naive.parse(SOUND)))


@KINDS
@pytest.mark.parametrize("policy", ["vote", "ranked"])
def test_lengths_never_change_the_highest_shape(kind, policy):
    for seed in range(15):
        rng = Random(seed)
        trees = naive.subsets(naive.dated_tree(rng, 12), rng, 6, 0.5)
        text = naive.newick([naive.swap_species(tree, rng) for tree in trees])
        plain = naive.parse(cladeweave.supertree(text, on_conflict=policy).newick)
        found = naive.edges(naive.fit(text, kind, on_conflict=policy, placement="highest")[0])
        assert list(found) == list(naive.edges(plain))
        assert all(0 <= length < 100 for length in found.values())


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("ages", "(((A:1,B:1):1,C:2,X:2)Inner:2,D:4);"),
        ("distances", "(((A:1,B:1):1,C:2,X:2)Inner:2,D:4);"),
    ],
)
def test_a_species_that_only_the_taxonomy_has_is_marked(kind, expected):
    result = built(SOUND, kind, taxonomy="((A,B,C,X)Inner,D);")
    assert result.newick == expected
    assert "no tree gives" in result.warnings[-1]


@KINDS
def test_a_deep_ladder(kind):
    depth = 20_000
    text = "(" * depth + "S:1" + "".join(f",S{i}:{i + 1}):1" for i in range(depth))[:-2] + ";"
    assert built(text, kind).newick == text


@KINDS
def test_biophylo_and_the_command_get_the_lengths(kind):
    assert built(SOUND, kind).to_biophylo().distance("A", "D") == 8
    assert cladeweave.read(SOUND, branch_lengths=kind).to_biophylo()[0].distance("A", "C") == 4
    assert (
        succeeded(cli("build", "-", "--branch-lengths", kind, stdin=SOUND)).stdout == f"{SOUND}\n"
    )


def test_a_run_without_lengths_neither_writes_them_nor_loads_numpy():
    script = (
        f"import sys, cladeweave; print(cladeweave.supertree({SOUND!r}), 'numpy' in sys.modules)"
    )
    assert succeeded(run([sys.executable, "-c", script])).stdout == "(((A,B),C),D); False\n"


@KINDS
def test_uncompiled_code_gives_the_same_lengths(kind, request):
    rng = Random(1)
    model = naive.dated_tree(rng, 25, fossils=0.2)
    trees = [naive.swap_species(tree, rng) for tree in naive.subsets(model, rng, 3)]
    text = naive.newick([*naive.subsets(model, rng, 40), *trees])
    compiled = built(text, kind).newick
    package = request.getfixturevalue("uncompiled").package
    assert package.supertree(text, branch_lengths=kind).newick == compiled


def odd_tree(rng, species):
    """Any shape, with lengths that are often 0, negative, tiny, huge or absent."""
    scale = rng.choice([1, 1, 1, 1e-6, 1e6, None])
    parts = rng.sample(species, rng.randrange(1, len(species) + 1))

    def length():
        return f":{scale * rng.choice([0, 1, 1, 2, rng.random(), -0.01])}" if scale else ""

    while len(parts) > 1:
        count = min(len(parts), rng.choice([2, 2, 2, 3, 4]))
        children = [parts.pop(rng.randrange(len(parts))) + length() for _ in range(count)]
        parts.append(f"({','.join(children)})")
    return f"({parts[0]});"


@KINDS
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_odd_input_gives_finite_lengths_of_at_least_0(kind):
    for seed in range(150):
        rng = Random(seed)
        pools = [list("ABCDEF"), list("FGH"), list("IJKL")]
        text = "(A:1,B:1);" + "".join(
            odd_tree(rng, rng.choice(pools)) for _ in range(rng.randrange(6))
        )
        settings = rng.choice(
            [
                {},
                {"on_conflict": "ranked"},
                {"taxonomy": "(((A,I,X)P,B,J)Q,(C,G,K,(Y,Z)R)S);"},
                {"ignore_roots": True, "unrooted": "infer"},
            ]
        )
        lengths = built(text, kind, **settings)._merged.final.lengths
        assert all(0 <= length < 1e15 for length in lengths.lengths[1:]), seed
        for low, high, trees in zip(lengths.lowest, lengths.highest, lengths.trees, strict=True):
            assert (low <= high) == (trees > 0), seed


@KINDS
def test_the_result_files_have_the_lengths(files, kind):
    out = run_steps("out", files("trees.nwk", SOUND * 2 + "((A,B),C);"), branch_lengths=kind)
    assert (out / "supertree.nwk").read_text() == f"{SOUND}\n"
    clades = table(out / "clades.tsv")
    assert sorted((row["length"], row["estimate_trees"]) for row in clades)[-2:] == [
        ("1", "2"),
        ("2", "2"),
    ]
    trees = table(out / "trees.tsv")
    assert [(row["rate"], row["misfit"]) for row in trees] == [("1", "0"), ("1", "0"), ("", "")]
    assert summary(out)["branch_lengths"]["trees_left_out"] == 1


@KINDS
def test_trees_of_which_a_reference_leaves_nothing(kind):
    read = cladeweave.read("(X:1,Y:1);(A:1,X:1);" + SOUND + "(Y:1,Z:1);", branch_lengths=kind)
    given = read._collection
    keep = gather(array("i", [name < "X" for name in given.names]), given.forest.species)
    trees = given.trees.restricted(keep)
    forest = trees.forest
    reference = Selector(forest).take(array("i", [2]))
    reference = reference[0].relabel(reference[1], forest.species_count)
    fitted = fit_lengths(kind, trees, reference, str, lifts_zeros=False)
    assert list(fitted.lengths[1:]) == [2, 1, 1, 1, 2, 4]
    assert str(list(fitted.rates)) == "[nan, nan, 1.0, nan]"
