"""The workflow as a module of another."""

import os
import re
from pathlib import Path

import pytest
from helpers import REPOSITORY, succeeded, summary
from workflows import jobs, parent, parent_workflow

WANT = 'rule want:\n input: "{}"\n'


def manuals_example():
    manual = (REPOSITORY / "docs/pipelines.md").read_text()
    example = re.search(r"```python\n(.*?)```", manual, re.S)[1]
    return example.replace("path/to/cladeweave", str(REPOSITORY))


def test_the_example_in_the_manual(files):
    files("Snakefile", manuals_example())
    files("raw/birds.txt", "((A,B),C);\n((B,C),D);\n")
    files("raw/fish.txt", "((X,Y),Z);\n")
    succeeded(parent())
    assert Path("res/birds/rooted.nwk").read_text() == "[&R] (((A,B),C),D);\n"
    assert Path("res/fish/rooted.nwk").read_text() == "[&R] ((X,Y),Z);\n"
    assert jobs(parent()) == []
    files("raw/birds.txt", "((A,B),C);\n((A,B),D);\n((A,B),E);\n")
    assert jobs(parent()).count("cladeweave_read") == 1
    assert Path("res/birds/rooted.nwk").read_text() == "[&R] ((A,B),C,D,E);\n"


def test_a_failed_solve_is_not_tried_again_while_its_gene_trees_are_remade(files):
    files("Snakefile", manuals_example().replace('"outdir"', '"on_conflict": "fail", "outdir"'))
    files("raw/a.txt", "((A,B),C);\n((A,C),B);\n")
    assert "puts A closer to B" in parent("res/a/supertree.nwk").stderr
    files("genes/a/ab", "((A,B),D);\n")
    succeeded(parent("res/a/supertree.nwk"))
    assert Path("res/a/supertree.nwk").read_text() == "((A,B),C,D);\n"


def test_a_sweep_by_wildcards_and_functions(files):
    config = """{
        "trees": "sets/{batch}.nwk", "outdir": "res/{batch}/{level,[0-9]+}",
        "min_support": "{level}", "label_pattern": "^(.{1})",
        "exclude": lambda wildcards: {"0": None, "80": "E"}[wildcards.level],
    }"""
    files("Snakefile", parent_workflow("CONFIG").replace("'CONFIG'", " ".join(config.split())))
    files("sets/a.nwk", "((((A1,B1)50,C1)90,D1)90,E1);")
    succeeded(parent("res/a/0/supertree.nwk", "res/a/80/supertree.nwk"))
    assert Path("res/a/0/supertree.nwk").read_text() == "((((A,B),C),D),E);\n"
    assert Path("res/a/80/supertree.nwk").read_text() == "((A,B,C),D);\n"


def test_a_wildcard_must_be_in_outdir(files):
    files("Snakefile", parent_workflow({"trees": "sets/{set}.nwk"}))
    assert "{set}, which outdir lacks" in parent("results/supertree.nwk").stderr


def test_a_function_that_finds_no_trees_does_not_get_the_bundled_example(files):
    files("Snakefile", parent_workflow({"trees": 0}).replace("0}", "lambda wildcards: None}"))
    assert "trees returned no files" in parent("results/supertree.nwk").stderr


@pytest.mark.parametrize(
    ("trees", "output", "present"),
    [
        ("trees/*.nwk", "trees/{gene}.nwk", "trees/1.nwk"),
        ("trees", "trees/{gene}.nwk", "trees/published.tre"),
        ("a/trees", "{set}/trees/{gene}.nwk", "raw"),
        ("a/**/*.treefile", "{alignment}.treefile", "a/b/1.treefile"),
        ("genes/*.treefile", "genes/{gene}.treefile", "genes/1.fasta"),
        ("runs/*/best.nwk", "runs/{gene}", "runs/1/best.nwk"),
    ],
)
def test_a_glob_that_a_rule_is_filling_is_refused(files, trees, output, present):
    made = repr(output) if "." in output else f"directory({output!r})"
    rule = f"rule gene_tree:\n output: {made}\n shell: 'false'\n"
    rule += "checkpoint find_genes:\n output: directory('genes')\n shell: 'false'\n"
    files("Snakefile", parent_workflow({"trees": trees}, rule))
    files(present, "((A,B),C);")
    refused = parent("results/supertree.nwk")
    assert refused.returncode != 0
    assert f"{trees} would be read before a rule has made all of {output}" in refused.stderr


def test_a_failed_first_run_does_not_block_the_next(files):
    files("Snakefile", parent_workflow({"trees": files("t", "((A,B")}))
    assert "t, tree 1" in parent("results/supertree.nwk").stderr
    files("t", "((A,B),C);")
    succeeded(parent("results/supertree.nwk"))


def test_a_file_joins_the_folder_and_two_listed_files_swap_names(files):
    def tree(trees):
        config = {"trees": trees, "on_conflict": "ranked"}
        files("Snakefile", parent_workflow(config, WANT.format("results/supertree.nwk")))
        succeeded(parent())
        return Path("results/supertree.nwk").read_text().strip()

    files("in/b", "((A,B),C);")
    assert tree("in") == "((A,B),C);"
    files("in/a", "((A,C),B);")
    assert tree("in") == tree(["in/a", "in/b"]) == "((A,C),B);"
    for old, new in (("in/a", "aside"), ("in/b", "in/a"), ("aside", "in/b")):
        os.rename(old, new)
    assert tree(["in/a", "in/b"]) == "((A,B),C);"


def test_the_parent_may_make_a_folder_and_temporary_files(files):
    rules = """
rule folder:
    output: directory("made")
    shell: "mkdir made && echo '((A,B),C);' > made/t"
rule another_folder:
    output: directory("globbed")
    shell: "mkdir globbed && echo '((A,B),C);' > globbed/t.nwk"
rule named:
    output: "there/late"
    shell: "echo '((A,B),C);' > {output}"
rule unrelated:
    output: "{folder}/{page}.png"
rule passing:
    input: "raw"
    output: temp("passing")
    shell: "cp raw passing"
"""
    config = {"trees": ["made", "passing", "globbed/*.nwk", "there"]}
    files("there/early", "((A,B),C);")
    files("Snakefile", parent_workflow(config, WANT.format("results/report.html") + rules))
    files("raw", "((B,C),D);")
    succeeded(parent())
    assert Path("results/supertree.nwk").read_text() == "(((A,B),C),D);\n"
    assert summary("results")["trees"] == 5
    assert jobs(parent()) == []
    files("raw", "((B,C),E);")
    succeeded(parent())
    assert Path("results/supertree.nwk").read_text() == "(((A,B),C),E);\n"


def test_a_prefix_moves_input_and_results_and_endangers_no_file(files):
    config = {"trees": ["t", "folder"], "synonyms": "s"}
    files("Snakefile", parent_workflow(config, WANT.format("sub/results/supertree.nwk"), "sub"))
    files("sub/t", "((A,B),C);")
    files("sub/s", "A,P")
    files("folder/t", "((B,C),D);")
    files("results/trees.tsv", "beside the prefix")
    files("sub/results/trees.tsv", "mine")
    refused = parent()
    assert refused.returncode != 0
    assert "trees.tsv, which cladeweave did not write" in refused.stderr
    assert Path("sub/results/trees.tsv").read_text() == "mine"

    os.remove("sub/results/trees.tsv")
    succeeded(parent())
    assert Path("sub/results/supertree.nwk").read_text() == "(((B,P),C),D);\n"
    assert [i["path"] for i in summary("sub/results")["inputs"]] == ["sub/t", "folder/t", "sub/s"]
    assert Path("results/trees.tsv").read_text() == "beside the prefix"
