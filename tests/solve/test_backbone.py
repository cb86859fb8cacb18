"""The setting `backbone`: the result displays it, and the sources test it."""

import re
from itertools import combinations, product
from math import comb
from random import Random

import gene_simulation
import naive
import pytest
import zoo
from helpers import run_steps, summary, table

import cladeweave
from cladeweave._solve.merge import paired_test

FOR_AC, AB = "(((A,C),B),D);", "((A,B),C);"


def random_backbone(rng, trees):
    species = sorted(naive.species_of(trees))
    chosen = rng.sample(species, rng.randint(1, min(7, len(species))))
    return zoo.random_tree(rng, [*chosen, "own1", "own2"][: rng.randint(3, 9)], 0.3)


def result_for(trees, backbone, **settings):
    backbone = "[&R]" + naive.newick([backbone])
    return cladeweave.supertree(naive.newick(trees), backbone=backbone, **settings)


@pytest.mark.parametrize("placement", ["highest", "together", "lowest"])
@pytest.mark.parametrize("policy", ["vote", "ranked", "coalescent"])
@pytest.mark.parametrize("kind", ["noisy", "disjoint", "stars"])
def test_the_result_displays_any_backbone(kind, policy, placement):
    rng = Random(0)
    for trees in zoo.collections(kind, 12):
        backbone = random_backbone(rng, trees)
        result = result_for(trees, backbone, on_conflict=policy, placement=placement)
        (found,) = naive.parse(result.newick)
        assert naive.leaves(found) == naive.species_of([*trees, backbone])
        assert naive.displays(found, backbone)
        assert result.compatible == (naive.build([*trees, backbone]) is not None)
        assert result.summary()["trees"] == len(trees)
        if policy != "ranked":
            again = [zoo.shuffled(rng, tree) for tree in rng.sample(trees, len(trees))]
            other = result_for(
                again, zoo.shuffled(rng, backbone), on_conflict=policy, placement=placement
            )
            assert naive.clades(other.newick) == naive.clades(found)
            assert other.summary()["backbone"]["p"] == result.summary()["backbone"]["p"]


def test_under_ranked_it_is_the_first_tree():
    rng = Random(1)
    for trees in zoo.collections("noisy", 40):
        backbone = random_backbone(rng, trees)
        settings = {"on_conflict": "ranked", "placement": "highest", "unrooted": "as_written"}
        first = cladeweave.supertree(naive.newick([backbone, *trees]), **settings)
        assert result_for(trees, backbone, **settings).newick == first.newick


def test_under_fail_a_conflict_with_it_is_proved(files):
    files("b.nwk", AB)
    with pytest.raises(cladeweave.IncompatibleError, match=r"b\.nwk:1 puts A closer to B"):
        cladeweave.supertree(FOR_AC, backbone="b.nwk", on_conflict="fail")
    assert not cladeweave.check(FOR_AC, backbone="b.nwk")
    assert cladeweave.check("((A,B),D);", backbone="b.nwk")


def test_it_has_no_part_in_support_and_its_clades_are_marked():
    result = cladeweave.supertree(FOR_AC * 9 + "((A,B),C);", backbone="(((A,B),C),(D,Z));")
    assert result.newick == "(((A,B),C),(D,Z));"
    clades = result.table("clades")
    assert (clades["for"], clades["against"]) == ([9, 1, 0], [0, 9, 0])
    assert clades["chosen_by"] == ["input", "input", "backbone"]
    assert clades["support"] == [100, 10, None]
    species = result.table("species")
    assert dict(zip(species["species"], species["placed_by"], strict=True))["Z"] == "backbone"


def test_collapsing_spares_it():
    assert cladeweave.supertree(FOR_AC * 3, backbone=AB, collapse_below=50).newick == (
        "(((A,B),C),D);"
    )


def test_it_links_components():
    result = cladeweave.supertree("((A,A2),A3); ((B,B2),B3);", backbone="((A,B),O);")
    assert result.newick == "((((A,A2),A3),((B,B2),B3)),O);"
    assert result.summary()["components"] == 1


def test_its_names_follow_the_rules_of_the_trees():
    settings = {"label_pattern": r"^(\w+)\|", "synonyms": {"Old": "B"}, "exclude": "Z"}
    result = cladeweave.supertree(
        "(((A|1,C|1),B|1),D|1);", backbone="(((a|7,Old|7),C|7),Z|7);", **settings
    )
    assert result.newick == "(((A,B),C),D);"
    assert not [warning for warning in result.warnings if "exclude" in warning]


@pytest.mark.parametrize(
    ("backbone", "settings", "message"),
    [
        (AB + AB, {}, "holds 2 trees, but backbone must be one tree"),
        ("((X,Y),Z);", {}, "shares no species with the trees. It has 'X'"),
        ("((A,B),(A,C));", {}, "occurs in separate places"),
        (AB, {"nested_taxa": True}, "backbone cannot be used with nested_taxa"),
    ],
)
def test_refusals(backbone, settings, message):
    with pytest.raises(cladeweave.InputError, match=message):
        cladeweave.supertree("(((A,C)T,B),D);", backbone=backbone, **settings)


def test_the_cost_is_in_the_results(files):
    files("t.nwk", FOR_AC * 9 + "(((A,B),C),D);")
    out = run_steps("out", "t.nwk", backbone=str(files("b.nwk", AB)))
    cost = summary(out)["backbone"]
    assert cost["p"] == pytest.approx(2 * 11 / 1024, rel=1e-3)
    assert cost["clades_given_up"] == 1
    assert (cost["input_clades_kept_without"], cost["input_clades_kept"]) == (19, 11)
    (row,) = table(out / "backbone.tsv")
    assert [row[key] for key in ("for", "against", "trees_for")] == ["1", "9", "t.nwk:10"]
    assert "The sources reject the backbone" in (out / "report.html").read_text()
    reference = cladeweave.supertree("t.nwk", reference="b.nwk").summary()["reference"]
    assert reference["p"] == cost["p"]


def test_a_sample_is_one_source_in_the_test(files):
    files("posterior.trees", FOR_AC * 30)
    result = cladeweave.supertree("posterior.trees", backbone=AB)
    assert result.table("backbone")["sources_for_rival"] == [1]
    assert result.summary()["backbone"]["p"] == 1


def test_replicates_display_it():
    result = cladeweave.supertree(FOR_AC * 5, backbone="((A,B),C,Z);", bootstrap=4, resolutions=2)
    for tree in naive.parse("".join([*result.bootstrap_trees, *result.resolutions])):
        assert naive.displays(tree, (("A", "B"), "C", "Z"))


def test_a_tip_that_is_misplaced_only_against_it_is_found(shared):
    folder = shared / "data/timetrees/upham"
    result = cladeweave.supertree(
        folder / "patches_mislabelled.nwk", backbone=folder / "backbone.nwk"
    )
    assert "Macropus_eugenii" in result.warnings[0]
    assert re.search("was left out of .* conflicts with backbone.nwk:1", result.warnings[0])


@pytest.mark.parametrize("copies", [1, 2, 5])
def test_no_number_of_copies_outweighs_it_in_the_search_for_a_misplaced_tip(copies):
    trees = "((((D,A),I),(E,F)),H);" * copies
    result = cladeweave.supertree(trees, backbone="(((Z,C,G),(D,H),A),E);", on_conflict="vote")
    assert "H was left out of input:1" in result.warnings[0]


def naive_p(trees, given, free):
    """For binary `given` and `free`: the bounds on p from the weakest and the strongest rival."""
    shared = naive.leaves(given) & naive.leaves(free)
    given, free = naive.restrict(given, shared), naive.restrict(free, shared)
    found = {}
    for clade, rival in product(naive.clades(given), naive.clades(free)):
        if not (clade & rival and clade - rival and rival - clade):
            continue
        leads = []
        for tree in trees:
            own, lead = naive.leaves(tree) & shared, [0, 0]
            parts = [own & clade & rival, own & clade - rival, own & rival - clade]
            sides = [*naive.clades(tree), *(naive.leaves(tree) - c for c in naive.clades(tree))]
            for (a, b, c), d in product(product(*parts), own - clade - rival or [None]):
                for place, (x, y) in enumerate([(b, c), (c, b)]):
                    groups = sides if d else naive.clades(tree)
                    lead[place] += any({a, x} <= s and not {y, d} & s for s in groups)
            leads.append(lead[0] - lead[1])
        held, against = sum(x > 0 for x in leads), sum(x < 0 for x in leads)
        tail = sum(comb(held + against, k) for k in range(held + 1)) / 2 ** (held + against)
        p = min(1, 2 * len(naive.clades(free)) * tail)
        found.setdefault(clade, set()).add((held, against, float(f"{p:.3g}")))
    return found


def test_the_test_against_counting_every_quartet():
    disputed = 0
    for seed in range(40):
        rng, species = Random(seed), list("ABCDEFG")
        model, given = zoo.random_tree(rng, species), zoo.random_tree(rng, species[:6])
        trees = [naive.restrict(model, set(rng.sample(species, 6))) for _ in range(14)]
        trees = [zoo.with_swap(rng, tree) if rng.random() < 0.3 else tree for tree in trees]
        settings = {"on_conflict": "vote", "placement": "highest"}
        (free,) = naive.parse(cladeweave.supertree(naive.newick(trees), **settings).newick)
        expected = naive_p(trees, given, free)
        rows = result_for(trees, given, **settings).table("backbone")
        columns = ("species_1", "species_2", "sources_for", "sources_for_rival", "p")
        for first, last, held, against, p in zip(*map(rows.get, columns), strict=True):
            clade = min((c for c in naive.clades(given) if {first, last} <= c), key=len)
            assert (p is None) == (clade not in expected)
            if p is not None:
                disputed += 1
                options = {(h, a): own for h, a, own in expected[clade]}
                assert p == pytest.approx(options[held, against], rel=0.01), seed
    assert disputed > 80


def test_a_work_limit_of_the_test_is_told(monkeypatch):
    monkeypatch.setattr(paired_test, "WORK", 20)
    result = cladeweave.supertree("((((A,C),E),B),(D,F));", backbone="(((A,B),(C,D)),(E,F));")
    assert "a work limit left" in " ".join(result.notes)


def simulated(seed):
    family = gene_simulation.Family(species=14, genes=120, branch=1, missing=0.2)
    genes, model = gene_simulation.simulate(family, seed)
    return genes, naive.parse(cladeweave.read(model).newick)[0]


def test_true_backbones_are_seldom_rejected_and_random_ones_nearly_always():
    true = wrong = 0
    for seed in range(20):
        genes, model = simulated(seed)
        for tree in (model, zoo.random_tree(Random(seed), naive.leaves(model))):
            backbone = "[&U]" + naive.newick([tree])
            result = cladeweave.supertree(genes, backbone=backbone, on_conflict="coalescent")
            (found,) = naive.parse(result.newick)
            assert naive.unrooted_splits(found) == naive.unrooted_splits(tree)
            is_rejected = "the sources reject the backbone" in " ".join(result.warnings)
            true, wrong = true + (is_rejected and tree is model), wrong + is_rejected
    assert true <= 1
    assert wrong - true >= 19


def test_no_single_move_of_a_new_species_improves_the_score():
    """Against trying every place for it, in a backbone that the genes contradict."""
    for seed in range(12):
        rng, species = Random(seed), list("ABCDEFG")
        model = zoo.random_tree(rng, species)
        genes = [zoo.with_swap(rng, model) if rng.random() < 0.4 else model for _ in range(15)]
        backbone = zoo.random_tree(rng, species[1:])
        result = cladeweave.supertree(
            naive.newick(genes), backbone="[&U]" + naive.newick([backbone]),
            on_conflict="coalescent", quartet_weights="equal",
        )  # fmt: skip
        (found,) = naive.parse(result.newick)

        def score(tree, genes=genes, species=species):
            return sum(len(quartets(tree, species) & quartets(gene, species)) for gene in genes)

        if len(naive.clades(found)) == len(species) - 2:
            assert score(found) == max(map(score, with_leaf(backbone, "A"))), seed


def quartets(tree, species):
    return {
        frozenset([frozenset(pair), frozenset(other)])
        for clade in naive.clades(tree)
        for pair in combinations(clade, 2)
        for other in combinations(set(species) - clade, 2)
    }


def with_leaf(tree, name):
    yield (tree, name)
    for place, child in enumerate(() if isinstance(tree, str) else tree):
        yield from ((*tree[:place], new, *tree[place + 1 :]) for new in with_leaf(child, name))


def test_an_outgroup_that_it_lacks_stays_outside():
    result = cladeweave.supertree(
        "(((A,C),B),O);" * 5, backbone=AB, on_conflict="coalescent", outgroup="O"
    )
    assert result.newick == "(((A,B),C),O);"


def test_its_root_roots_the_genes():
    genes = "[&U]((A,B),C,(D,E));" * 5 + "[&U]((A,C),B,(D,E));"
    result = cladeweave.supertree(genes, backbone="(((A,C),D),E);", on_conflict="coalescent")
    assert (result.newick, result.root_is_arbitrary) == ("((((A,B),C),D),E);", False)
    assert result.summary()["backbone"]["clades_given_up"] == 0
