"""Any settings together on any trees give a result or a message, and the same by every route."""

from random import Random

import naive
import pytest
import zoo
from helpers import run_steps, summary, table

import cladeweave

SPECIES = list("ABCDEFGHI")
CHOICES = {
    "on_conflict": ["ranked", "coalescent", "coalescent", "fail"],
    "clade_weights": ["support", "length"],
    "outgroup": ["A", "A+B,C"],
    "unrooted": ["infer", "infer", "midpoint", "skip", "as_written"],
    "ignore_roots": [True],
    "min_support": [50],
    "min_length": [0, 1],
    "burnin": [1, "30%"],
    "nested_taxa": [True],
    "taxonomy_species": ["used"],
    "branch_lengths": ["ages", "distances"],
    "taxonomy": ["taxonomy.nwk", "taxonomy.csv"],
    "reference": ["reference.nwk"],
    "characters": ["matrix.csv"],
    "weights": ["weights.csv"],
}


def written(rng, tree, lengths, labels):
    length = f":{rng.choice([0, 0.5, 1, 1, 2, 7])}" if lengths else ""
    if isinstance(tree, str):
        return tree + length
    inside = ",".join(written(rng, child, lengths, labels) for child in tree)
    return f"({inside}){labels.pop() if labels else ''}{length}"


def random_input(rng, files):
    """Writes the files, and returns the settings."""
    settings = {key: rng.choice(values) for key, values in CHOICES.items() if rng.random() < 0.22}
    has_copies, model = rng.random() < 0.25, zoo.random_tree(rng, SPECIES, 0.1)
    if has_copies:
        settings["duplicates"] = rng.choice(["prune", "individuals", "paralogs"])
    lines, noise = [], rng.choice([0, 0.2, 0.8])
    for _ in range(rng.randint(1, 7)):
        species = rng.sample(SPECIES, rng.randint(1, len(SPECIES)))
        tree = naive.restrict(model, set(species))
        if has_copies or rng.random() < noise:
            tree = zoo.random_tree(rng, species + rng.choices(species, k=3 * has_copies), 0.2)
        if rng.random() < 0.1:
            tree = zoo.renamed(tree, {name: f"{name}2" for name in SPECIES})
        labels = [rng.choice(["", 20, 70, 100]) for _ in range(rng.choice([0, 20]))]
        if rng.random() < 0.2:
            labels = rng.sample(["X", "Y", "", ""], 4)
        text = written(rng, (tree,) if isinstance(tree, str) else tree, rng.random() < 0.85, labels)
        lines.append(f"{rng.choice(['', '', '', '', '[&R]', '[&U]'])}{text};\n")
    if "[&U]" in "".join(lines) or "outgroup" in settings or "ignore_roots" in settings:
        settings.setdefault("unrooted", "infer")
    files("trees.nwk", "".join(lines))
    files("weights.csv", f"trees.nwk,{rng.choice([0, 2])}\ntrees.nwk:1,5\n")
    for name, labels in (("taxonomy", list("PQRSXY")), ("reference", [])):
        tree = zoo.random_tree(rng, rng.sample([*SPECIES, "Z"], rng.randint(4, 10)), 0.3)
        files(f"{name}.nwk", written(rng, tree, False, labels) + ";")
    genera = {name: rng.randrange(4) for name in [*SPECIES[1:], "Z"]}
    rows = (f"F{genus // 2},G{genus},{name}\n" for name, genus in genera.items())
    files("taxonomy.csv", "family,genus,species\n" + "".join(rows))
    rows = (f"{name},{','.join(rng.choices('01?', k=3))}\n" for name in SPECIES[:6])
    files("matrix.csv", "species,one,two,three\n" + "".join(rows))
    return settings


def check_combination(seed, files, outdir):
    """Whether it gave a tree."""
    settings = random_input(Random(seed), files)
    try:
        result = cladeweave.supertree("trees.nwk", **settings)
        clades = result.table("clades")
    except (cladeweave.InputError, cladeweave.IncompatibleError):
        return False
    out = run_steps(outdir, "trees.nwk", **settings)
    assert (out / "supertree.nwk").read_text() == result.newick + "\n", settings
    assert [row["clade"] for row in table(out / "clades.tsv")] == clades["clade"], settings
    verdict = cladeweave.check("trees.nwk", **settings)
    assert summary(out)["compatible"] == result.compatible == verdict.compatible, settings
    assert "nan" not in result.newick
    assert ":-" not in result.newick
    return True


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_settings_in_random_combinations(first, files):
    results = [check_combination(seed, files, f"out{seed}") for seed in range(first, first + 50)]
    assert sum(results) > 25
