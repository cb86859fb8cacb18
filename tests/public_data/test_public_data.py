"""Published trees with known answers. Skipped where ../shared is absent."""

import json
from statistics import mean

import dendropy
import naive
import pytest
import zoo
from accuracy import clade_f1
from helpers import cli, run_steps, snakemake, succeeded, summary, table
from proofs import assert_minimal_proof

import cladeweave


def clade_set(trees):
    collection = cladeweave.read(trees)._collection
    return set(zoo.flat_clades(collection.forest, collection.names).values())


def test_cases(shared):
    for case in json.loads((shared / "cases.json").read_text()):
        process = cli(
            "check" if "verdict" in case else "build",
            "-",
            *case.get("args", ["--unrooted", "error"] * (case["name"] == "marked unrooted")),
            stdin=case["input"],
        )
        if "error" in case:
            assert (process.returncode, case["error"] in process.stderr) == (2, True), case
        elif "verdict" in case:
            assert process.stdout.split()[0] == case["verdict"], case
        else:
            found, expected = (naive.parse(text)[0] for text in (process.stdout, case["supertree"]))
            assert naive.leaves(found) == naive.leaves(expected), case
            assert naive.clades(found) == naive.clades(expected), case


def dendropy_clades(tree):
    def names(node):
        return frozenset(leaf.taxon.label.strip().replace(" ", "_") for leaf in node.leaf_iter())

    return {names(node) for node in tree.internal_nodes() if len(names(node)) > 1} - {
        names(tree.seed_node)
    }


def test_files_of_real_programs(shared):
    compared = 0
    for row in table(shared / "data/formats/expected.tsv"):
        path = shared / "data/formats" / row["file"]
        trees = cladeweave.read(path, unrooted="as_written")
        sizes = trees._collection.forest.tree_sizes()
        assert (len(trees), sizes[0]) == (int(row["trees"]), int(row["leaves_first"])), row
        try:
            options = {} if row["format"] == "nexml" else {"preserve_underscores": True}
            others = dendropy.TreeList.get(path=path, schema=row["format"], **options)
        except Exception:  # DendroPy cannot read every one of them
            continue
        # It passes over UTREE commands, and leaves an OTU without a label nameless.
        if others and all(taxon.label for taxon in others.taxon_namespace):
            assert [naive.clades(tree) for tree in naive.parse(trees.newick)] == list(
                map(dendropy_clades, others)
            ), row
            compared += 1
    assert compared >= 30


def test_profiles_have_their_counts_verdicts_and_proofs(shared, tmp_path):
    for row in table(shared / "data/profiles/expected.tsv"):
        folder = shared / "data/profiles" / row["profile"]
        out = run_steps(tmp_path / row["profile"], folder)
        found = summary(out)
        leaves = sum(int(tree["species"]) for tree in table(out / "trees.tsv"))
        assert [found["trees"], found["species"], leaves] == [
            int(row[k]) for k in ("trees", "species", "leaves")
        ]
        assert found["compatible"] == (row["verdict"] == "compatible")
        trees = cladeweave.read(folder)
        lines = dict(zip(trees.ids, trees.newick.splitlines(), strict=True))
        for conflict in cladeweave.check(trees).conflicts:
            sources = naive.parse("".join(lines[tree] for tree in conflict.trees))
            assert_minimal_proof(
                sources, conflict._replace(trees=[f":{i + 1}" for i in range(len(sources))])
            )


def plain_build(trees):
    """BUILD with union-find on each tree's top clades: plain, yet fast enough for 10^4 species."""
    found, pending = set(), [trees]
    while pending:
        trees = pending.pop()
        tops = [top for tree in trees for top in ([tree] if isinstance(tree, str) else tree)]
        part = {}
        for members in map(naive.leaves, tops):
            groups = {id(g): g for g in (part.get(m) or {m} for m in members)}.values()
            largest = max(groups, key=len)
            for group in groups:
                if group is not largest or len(group) == 1:
                    largest |= group
                    part.update(dict.fromkeys(group, largest))
        pieces = {id(group): group for group in part.values() if len(group) > 1}
        for piece in pieces.values():
            assert len(piece) < len(part)
            found.add(frozenset(piece))
            pending.append([kept for tree in trees if (kept := naive.restrict(tree, piece))])
    return found


@pytest.mark.parametrize(
    ("name", "components"), [("dcm", 1), ("wol_collapsed", 1), ("gtdb_r86", 2)]
)
def test_the_workflow_gives_builds_tree(shared, tmp_path, name, components):
    folder = shared / "data/profiles" / name
    succeeded(snakemake("--config", f"trees={folder}", cwd=tmp_path))
    found = summary(tmp_path / "results")
    assert (found["compatible"], found["components"]) == (True, components)
    expected = plain_build(naive.parse(cladeweave.read(folder).newick))
    assert clade_set(tmp_path / "results/supertree.nwk") == expected


def test_ranked_solves_the_open_tree_subproblems(shared):
    solutions = sorted((shared / "data/opentree_subproblems").glob("*.solution.tre"))
    assert len(solutions) == 138
    for solution in solutions:
        result = cladeweave.supertree(str(solution).replace(".solution", ""), on_conflict="ranked")
        assert clade_set(result.newick) == clade_set(solution), solution.name


def test_ranked_gives_the_published_bird_tree(shared, files):
    profiles = shared / "data/profiles"
    expected = clade_set(shared / "data/reference/aves_ranked.nwk")
    assert len(expected) == 10_066
    assert (
        clade_set(cladeweave.supertree(profiles / "aves_ranked", on_conflict="ranked").newick)
        == expected
    )
    settings = {"label_pattern": r"(ott\d+)$", "on_conflict": "ranked"}
    raw = cladeweave.read(profiles / "aves_ranked_rawlabels", **settings)
    assert raw.newick == cladeweave.read(profiles / "aves_ranked").newick
    *studies, taxonomy = (profiles / "aves_ranked_rawlabels/ranked.nwk").read_text().splitlines()
    named = cladeweave.supertree("\n".join(studies), taxonomy=taxonomy, **settings).newick
    assert clade_set(named) == expected
    assert named.endswith(")Aves_ott81461;")


@pytest.mark.parametrize(
    ("folder", "clade_weights", "least"),
    [("smidgen", "none", 0.9), ("smidgen_lengths", "length", 0.906)],
)
def test_vote_recovers_the_simulated_trees(shared, folder, clade_weights, least):
    scores = [
        clade_f1(
            cladeweave.supertree(path, clade_weights=clade_weights).newick,
            (shared / "data/smidgen" / path.name.replace("sources", "model")).read_text(),
        )
        for path in (shared / "data" / folder).glob("*.sources.nwk")
    ]
    assert len(scores) == 60
    assert mean(scores) >= least


def test_plant_genes_without_an_outgroup_are_skipped_and_named(shared, tmp_path):
    outgroup = "Uronema_sp,Monomastix_opisthostigma,Nephroselmis_pyriformis,Pyramimonas_parkeae"
    out = run_steps(
        tmp_path, shared / "data/profiles/plants_1kp", outgroup=outgroup, unrooted="skip"
    )
    assert summary(out)["trees"] == 297
    assert sum(row["actions"] == "skipped: no root" for row in table(out / "trees.tsv")) == 127


def test_the_mammal_genes_give_the_accepted_groups(shared):
    result = cladeweave.supertree(shared / "data/profiles/song_mammals", outgroup="Chicken")
    (tree,) = naive.parse(result.newick)
    groups = (
        "Human Chimpanzee Gorilla Orangutan Macaque Marmoset Tarsier Galagos Mouse_Lemur",
        "Mouse Rat Kangaroo_Rat Guinea_Pig Squirrel",
        "Cow Dolphin Pig Alpaca Horse Dog Cat Megabat Microbat Hedgehog Shrew",
    )
    placentals = naive.leaves(tree) - {"Chicken", "Platypus", "Opossum", "Wallaby"}
    assert {placentals, *(frozenset(group.split()) for group in groups)} <= naive.clades(tree)
