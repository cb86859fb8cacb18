from random import Random

import naive
import pytest
import zoo
from helpers import converted, run_steps, summary, table
from rootings import flat, rewritten, rootings, sorted_form, sorted_forms, with_copies

import cladeweave
from cladeweave._prepare.copies.families import duplication_costs

PARALOGS = {"duplicates": "paralogs"}


def cost(tree, loss):
    if isinstance(tree, str):
        return 0
    sides, own = list(map(naive.leaves, tree)), 0
    if sum(map(len, sides)) > len(naive.leaves(tree)):
        lacking = [side != naive.leaves(tree) for side in sides]
        own = 1 + loss * (any(lacking) + all(lacking))
    return own + sum(cost(child, loss) for child in tree)


def test_the_cost_of_every_root():
    for seed in range(150):
        rng = Random(seed)
        trees = [with_copies(rng, 6, rng.randint(2, 12), 0.3 * (seed % 2)) for _ in range(2)]
        forest = flat(trees)[0]
        loss = min(seed % 3, 1)
        costs = duplication_costs(forest, loss)
        for first, tree in zip(forest.start, trees, strict=False):
            expected = {position: cost(rooted, loss) for position, rooted in rootings(tree).items()}
            assert {position: costs[2 * first + position] for position in expected} == expected


def cut(tree, given_off):
    """The main part. The side that is written first wins a tie."""
    if isinstance(tree, str):
        return tree
    sides = [(naive.leaves(child), cut(child, given_off)) for child in tree]
    kept = []
    for group in naive.parts(naive.leaves(tree), [species for species, _ in sides]):
        rivals = [part for species, part in sides if species <= group]
        rivals.sort(key=lambda part: -len(naive.leaves(part)))
        kept.append(rivals[0])
        given_off += [part for part in rivals[1:] if len(naive.leaves(part)) > 2]
    return kept[0] if len(kept) == 1 else tuple(kept)


def with_rising_lengths(tree):
    if isinstance(tree, str):
        return tree
    return f"({','.join(f'{with_rising_lengths(c)}:{i + 1}' for i, c in enumerate(tree))})"


def test_each_duplication_keeps_its_largest_side():
    for seed in range(300):
        rng = Random(seed)
        trees = [with_copies(rng, 12, rng.randint(2, 24), 0.3 * (seed % 2)) for _ in range(2)]
        expected = []
        for tree in trees:
            expected.append(cut(tree, expected))
        text = "".join(f"[&R]{with_rising_lengths(tree)};" for tree in trees)
        found = sorted_forms(converted(text, **PARALOGS))
        assert found == sorted(map(sorted_form, expected), key=str)


def test_a_family_is_rooted_at_its_duplication():
    family = naive.parse("((((A,B),C),D),(((A,B),C),D));")[0]
    for written in rootings(family).values():
        assert sorted_forms(converted(naive.newick([written]), **PARALOGS)) == sorted_forms(
            "(((A,B),C),D);(((A,B),C),D);"
        )


def test_losses_alone_do_not_move_a_written_root():
    assert converted("(((A,B),C),((A,D),E));", **PARALOGS) == "((A,B),C);((A,D),E);"


def test_a_marked_root_is_kept():
    text = "(D,(C,((A,B),(((A,B),C),D))));"
    assert converted(f"[&R]{text}", **PARALOGS) == "(((A,B),C),D);"
    assert converted(text, unrooted="as_written", **PARALOGS) == "(((A,B),C),D);"
    assert converted(text, **PARALOGS).count(";") == 2


def test_the_order_and_written_roots_have_no_say():
    for seed in range(150):
        rng = Random(seed)
        trees = [with_copies(rng, 12, rng.randint(4, 24), 0.2 * (seed % 2)) for _ in range(3)]
        other = [rewritten(rng, tree) for tree in reversed(trees)]
        first, second = (
            converted(naive.newick(given), ignore_roots=True, **PARALOGS)
            for given in (trees, other)
        )
        assert sorted_forms(first) == sorted_forms(second)


def test_parts_have_ids_weights_and_rows(tmp_path):
    (tmp_path / "g.nwk").write_text("((A,B),O); [&R]((((A,B),C),(O,O)),((A,C),D));")
    (tmp_path / "w.tsv").write_text("g.nwk:2\t3\n")
    settings = {"weights": str(tmp_path / "w.tsv"), "outgroup": "O", **PARALOGS}
    outdir = run_steps(tmp_path / "out", tmp_path / "g.nwk", **settings)
    rows = table(outdir / "trees.tsv")
    assert [(row["id"], row["species"], row["weight"]) for row in rows] == [
        ("g.nwk:1", "3", "1"),
        ("g.nwk:2.1", "4", "3"),
        ("g.nwk:2.2", "3", "3"),
    ]
    assert "into 2 parts, leaving out 1 gene; rooted on O (parts: 1)" in rows[1]["actions"]
    assert summary(outdir)["skipped_trees"] == 0


def test_a_species_that_only_small_parts_hold_is_named():
    trees = cladeweave.read("[&R](((A,B),C),(A,X));", **PARALOGS)
    assert "1 species in no tree: X" in trees.warnings[0]


def test_prune_warns_of_paralogs_and_not_of_a_stray_copy():
    (warning, _) = cladeweave.read("(((A,B),C),((A,D),E));", duplicates="prune").warnings
    assert "look like paralogs" in warning
    (warning, _) = cladeweave.read("(((A,B),C),A);", duplicates="prune").warnings
    assert "paralogs" not in warning
    with pytest.raises(cladeweave.InputError, match=r"individuals.*paralogs.*prune"):
        cladeweave.read("(((A,B),C),A);")


def test_a_ladder_of_copies():
    names = [f"s{i % 50}" for i in range(30_000)]
    assert cladeweave.read(zoo.ladder_text(names), **PARALOGS).newick.count(",") >= 49
