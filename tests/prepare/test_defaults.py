"""What the input is taken for, and what each `auto` then does."""

import math
import re
from random import Random

import gene_simulation
import naive
import pytest
import zoo
from helpers import cli, converted, run_steps, summary

import cladeweave
from cladeweave._prepare.roots.positions import dated_trees
from cladeweave._prepare.support.weak_edges import negligible_length
from cladeweave._quartets import limits

BACKBONE = "((((Felis,Canis),Bos),Mus),Didelphis);"
CLADES = "(((Felis,Lynx),Puma),(Panthera,Neofelis)); ((Canis,Cuon),Vulpes);"
GENE = "((A:1,B:2){0}:1,C:1,(D:3,E:1){0}:1);"
RIVAL = "((A:1,C:2){0}:1,B:1,(D:3,E:1){0}:1);"


def chosen(trees, **settings):
    found = cladeweave.supertree(trees, **settings).summary()
    return found["input_kind"]["value"], {key: c["value"] for key, c in found["chosen"].items()}


def genes(support=""):
    return GENE.format(support) * 8 + RIVAL.format(support) * 4


def studies(seed, count=30):
    rng, species = Random(seed), [f"s{i}" for i in range(300)]
    model = zoo.random_tree(rng, species)
    sizes = (rng.choice([4, 6, 20, 60]) for _ in range(count))
    return [zoo.with_swap(rng, naive.restrict(model, set(rng.sample(species, n)))) for n in sizes]


def test_genes_get_quartets_roots_and_weights():
    expected = {"on_conflict": "coalescent", "unrooted": "infer", "placement": "highest"}
    expected["sources"] = "trees"
    assert chosen(genes()) == ("genes", expected | {"clade_weights": "none"})
    assert chosen(genes(90)) == ("genes", expected | {"clade_weights": "support"})
    assert cladeweave.supertree(genes()).root_is_arbitrary


def test_a_value_that_is_given_is_never_overruled():
    given = {"on_conflict": "vote", "unrooted": "as_written", "clade_weights": "none"}
    assert chosen(genes(90), **given, placement="lowest", sources="trees") == ("genes", {})
    assert chosen(genes(90), on_conflict="ranked")[1]["clade_weights"] == "none"


def test_genes_that_coalescent_cannot_take_are_put_to_the_vote(monkeypatch):
    assert chosen(genes(), nested_taxa=True)[1]["on_conflict"] == "vote"
    monkeypatch.setattr(limits, "MOST_SPECIES", 4)
    assert chosen(genes())[1]["on_conflict"] == "vote"


def test_sparse_genes_are_told_by_how_they_are_written():
    rng, species = Random(1), [f"s{i}" for i in range(50)]
    sets = [rng.sample(species, 5) for _ in range(120)]
    written = "".join("({}:1,{}:2,({}:1,({}:1,{}:4):1):1);".format(*own) for own in sets)
    assert cladeweave.read(written)._collection.diagnosis.kind == "genes"
    rooted = "".join("(({},{}),({},({},{})));".format(*own) for own in sets)
    assert cladeweave.read(rooted)._collection.diagnosis.kind == "studies"


def nexus(name, text):
    trees = enumerate(text.split(";")[:-1], 1)
    return f"#NEXUS\nbegin trees;\n{''.join(f'tree {name}{i}000 = {t};' for i, t in trees)}\nend;"


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [
        ("a.nex", nexus("STATE_", genes()), "sample"),
        ("a.nex", nexus("PAUP_", genes()), "sample"),
        ("a.nex", nexus("gene_", genes()), "genes"),
        ("a.ufboot", genes(), "sample"),
        ("with_bootstraps.tre", genes(90), "genes"),
        ("posterior.tre", genes() + "(A,B,(C,F));", "genes"),
    ],
)
def test_a_sample_is_told_by_its_marks(files, name, text, kind):
    assert chosen(files(name, text))[0] == kind


def test_many_trees_on_the_same_species_do_not_make_genes_of_the_studies_beside_them(files):
    others = studies(0)
    copies = naive.newick([max(others, key=lambda tree: len(naive.leaves(tree)))] * 200)
    assert chosen([files("a", naive.newick(others)), files("b", copies)])[0] == "studies"
    assert chosen([files("c", genes()), files("d", genes())])[0] == "genes"


@pytest.mark.parametrize("seed", range(4))
def test_order_changes_nothing_and_the_chosen_values_repeat_the_run(seed):
    rng, family = Random(seed), gene_simulation.FAMILIES["gappy"]
    model = gene_simulation.species_tree(family, rng)
    samples = {label: 1 for label in model.label if label}
    estimated = (gene_simulation.gene_tree(model, samples, rng) for _ in range(15))
    for lines in (
        [gene_simulation.as_estimated(gene, family, rng) for gene in estimated],
        [naive.newick([tree]) for tree in studies(seed)],
        [BACKBONE, *CLADES.split()],
    ):
        result, found = cladeweave.supertree("".join(lines)), chosen("".join(lines))
        assert chosen("".join(rng.sample(lines, len(lines)))) == found
        again = cladeweave.supertree("".join(lines), **found[1])
        assert (again.newick, again.table("clades")) == (result.newick, result.table("clades"))


def test_a_backbone_keeps_its_clades_together():
    assert chosen(BACKBONE + CLADES)[0] == "backbone"
    cats = frozenset({"Felis", "Lynx", "Puma", "Panthera", "Neofelis"})
    assert cats in naive.clades(cladeweave.supertree(BACKBONE + CLADES).newick)
    for settings in ({"placement": "highest"}, {"on_conflict": "ranked"}):
        assert cats not in naive.clades(cladeweave.supertree(BACKBONE + CLADES, **settings).newick)


def test_among_studies_only_a_scattered_tree_is_kept_together():
    text = f"{BACKBONE} (((Felis,Lynx),Puma),Panthera); ((Bos,Ovis),Mus); ((Bos,Sus),Mus,Canis);"
    highest, together = (
        naive.clades(cladeweave.supertree(text, placement=way).newick)
        for way in ("highest", "auto")
    )
    assert frozenset({"Felis", "Lynx", "Puma", "Panthera"}) in together - highest
    assert cladeweave.supertree("((A,B),C); ((A,B),D);").newick == "((A,B),C,D);"


@pytest.mark.parametrize("kind", zoo.KINDS)
def test_together_displays_what_highest_does(kind):
    for trees in zoo.collections(kind, 25):
        settings = {"on_conflict": "vote", "unrooted": "as_written"}
        highest, together = (
            cladeweave.supertree(naive.newick(trees), placement=way, **settings)
            for way in ("highest", "together")
        )
        assert together.table("trees")["kept"] == highest.table("trees")["kept"]
        if highest.summary()["forced"]["no"] == 0 == highest.summary()["forced"]["not_known"]:
            assert naive.clades(together.newick) >= naive.clades(highest.newick)


@pytest.mark.parametrize(
    "text",
    [
        "(A:1,B:1,(C:1,(D:1,E:1):1):1); (D:1,E:1,(C:1,(A:1,B:1):1):1);",
        "(A,B,(C,(D,E))); (D,E,(C,(A,B)));",
        "[&U](A,(B,(C,(D,E)))); [&U](E,(D,(C,(A,B))));",
    ],
)
def test_one_unrooted_tree_does_not_conflict_with_itself(text):
    verdict = cladeweave.check(text)
    assert verdict.compatible
    assert "inferred the root of 2 trees" in verdict.warnings[0]
    assert cladeweave.supertree(text).newick.startswith("[&U]")
    assert not cladeweave.supertree(text + "[&R](((A,B),C),D);").root_is_arbitrary


@pytest.mark.parametrize(
    "text",
    [
        "[&U](((A:1,B:1):1,C:2):8,(D:3,E:3):7); (((A,D),B),C);",
        "((A,B),(C,D),E); ((A,C),(B,D),E);",
        "((A,B),(C,D),E); (((A,C),B),D);",
        "((A:1,B:1):1,C:2,(D:1,E:1):1); (((A,C),B),D);",
    ],
)
def test_dated_trees_and_polytomies_keep_their_roots(text):
    assert converted(text) == converted(text, unrooted="as_written")
    assert not cladeweave.supertree(text).root_is_arbitrary


def test_a_lone_unrooted_tree_stays_as_written_and_is_marked():
    assert cladeweave.supertree("(A:1,B:1,(C:1,D:9):1);").newick == "[&U](A,B,(C,D));"


def test_beside_an_outgroup_a_study_keeps_a_two_way_root():
    assert converted("(O,A,(B,C)); (A,(C,(B,D))); (B,C,(A,E));", outgroup="O") == (
        "(O,(A,(B,C)));(A,(C,(B,D)));((A,E),(B,C));"
    )


def test_an_outgroup_that_no_tree_has_is_refused():
    with pytest.raises(cladeweave.InputError, match=r"'Homo sapeins'.*Did you mean"):
        cladeweave.read("(Homo_sapiens,B,(C,D));", outgroup="Homo sapeins")


def test_dated_trees_against_their_depths():
    rng, count = Random(3), 0
    for _ in range(200):
        a, b, c, d = (rng.choice([1, 1, 1.004, 1.1]) for _ in range(4))
        text = f"((A:{a},B:{b}):1,(C:{c},D:{d}):{rng.choice(['1', '1', 'nan'])});"
        trees = cladeweave.read(text)._collection.trees
        is_level = "nan" not in text and max(a, b, c, d) - min(a, b, c, d) < 0.02
        assert list(dated_trees(trees.forest, trees.lengths)) == [is_level]
        count += is_level
    assert 30 < count < 170


def limit_for(inner_lengths):
    text = "".join(f"((A:0.1,B:0.1):{length},C:0.1,D:0.1);" for length in inner_lengths)
    trees = cladeweave.read(text, on_conflict="vote", unrooted="as_written")._collection.trees
    return negligible_length(trees.forest, trees.lengths)


@pytest.mark.parametrize("floor", [0, 5e-9, 1e-6, 2.4e-6, 1e-5])
def test_the_least_length_of_any_program_is_found(floor):
    rng = Random(0)
    real = [0.001 + rng.expovariate(50) for _ in range(100)]
    assert floor <= limit_for(real + [floor] * 20) < 0.001
    assert limit_for(real) is None


def test_lengths_that_merely_tail_off_are_all_kept():
    assert limit_for([-math.log(1 - i / 2001) / 2000 for i in range(1, 2001)]) is None


def test_edges_without_length_are_no_evidence():
    real = "((A:.1,B:.1):.05,C:.1,O:.2);" * 12 + "((A:.1,C:.1):.05,B:.1,O:.2);" * 2
    text = real + "((B:.1,C:.1):1e-06,A:.1,O:.2);" * 60
    result = cladeweave.supertree(text, outgroup="O")
    assert result.newick == "(((A,B),C),O);"
    expected = cladeweave.supertree(real, outgroup="O").table("clades")
    for column in ("q1", "effective_genes", "local_posterior", "imbalance_p"):
        assert result.table("clades")[column] == expected[column]
    assert cladeweave.supertree(text, outgroup="O", min_length="never").newick == "((A,(B,C)),O);"


def test_scores_after_the_trees_are_no_weights():
    text = "((A,B),C);[{}]\n((A,C),B);[{}]\n((A,C),B);[{}]\n"
    assert cladeweave.supertree(text.format(5, 1, 1)).newick == "((A,C),B);"
    assert cladeweave.supertree(text.format(1.0, 0.25, 0.25)).newick == "((A,B),C);"
    assert cladeweave.supertree(text.format("&W 5", 1, 1)).newick == "((A,B),C);"


def test_gene_families_whose_labels_are_not_mapped_are_refused(files):
    for n in range(12):
        text = f"((Mus_musculus_g{n}a,Homo_sapiens_g{n}b)n1,Danio_rerio_g{n}c)n0;"
        files(f"Gene_Trees/OG{n:07}_tree.txt", text)
    with pytest.raises(cladeweave.InputError, match=r"12 of the 12 trees.*label_pattern"):
        cladeweave.read("Gene_Trees")
    assert len(cladeweave.read("Gene_Trees", label_pattern="^([^_]+_[^_]+)").species) == 3
    assert len(cladeweave.read("Gene_Trees", exact_names=True).species) == 36


def test_the_choice_is_told_on_the_console_in_the_summary_and_on_the_page(files):
    out = run_steps("out", files("t", genes(90)))
    settings = "sources=trees, unrooted=infer, clade_weights=support, placement=highest"
    settings = f"on_conflict=coalescent, {settings}"
    for text in (cli("build", "t").stderr, (out / ".cladeweave/answer").read_text()):
        (line,) = (line for line in text.splitlines() if "Chose" in line)
        assert line.startswith("Took the input for gene trees")
        assert settings in line
    assert summary(out)["settings"]["on_conflict"] == "auto"
    assert "set vote" in summary(out)["chosen"]["on_conflict"]["why"]
    page = (out / "report.html").read_text()
    assert settings in page
    assert page.index("Taken for gene trees") < page.index('id="trust"')


def test_a_small_backbone_with_many_clades_is_not_taken_for_genes():
    def measured(names):
        return re.sub(r"(?=[,)])", ":1", zoo.ladder_text(names))

    clades = [[f"c{c}s{i}" for i in range(4)] for c in range(9)]
    hubs = [own[0] for own in clades]
    patches = [
        measured([*own, *hubs[:3]] if c > 2 else [*own, *hubs[3:6]]) for c, own in enumerate(clades)
    ]
    found = cladeweave.supertree([measured(hubs), *patches]).summary()
    assert found["input_kind"]["value"] == "backbone"


@pytest.mark.parametrize(("count", "is_named"), [(1, True), (20, False)])
def test_many_genes_with_a_species_elsewhere_are_no_wrong_labels(count, is_named):
    genes = "(((((A,B),C),D),(E,(F,(G,H)))),O);" * 80 + "((((B,C),D),(E,(F,(G,(H,A))))),O);" * count
    warnings = cladeweave.supertree(genes, outgroup="O").warnings
    assert any("mislabelled" in warning for warning in warnings) == is_named


def test_a_few_high_species_of_a_large_tree_leave_builds_tree():
    rng, species = Random(0), [f"s{i}" for i in range(1500)]
    model = zoo.random_tree(rng, species)
    trees = naive.newick([naive.restrict(model, set(rng.sample(species, 750))) for _ in range(10)])
    found = (cladeweave.supertree(trees, placement=way).newick for way in ("together", "highest"))
    assert len(set(found)) == 1
