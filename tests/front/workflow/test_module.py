"""The workflow as a module of another."""

import os
import re
from pathlib import Path

from helpers import REPOSITORY, succeeded, summary
from workflows import jobs, parent, parent_workflow

WANT = 'rule want:\n input: "{}"\n'


def test_the_example_in_the_manual(files):
    manual = (REPOSITORY / "docs/pipelines.md").read_text()
    example = re.search(r"```python\n(.*?)```", manual, re.S)[1]
    example = example.replace("path/to/cladeweave", str(REPOSITORY))
    files("Snakefile", example)
    files("raw/cox1.nwk", "((A,B),C);")
    files("raw/rag1.nwk", "((B,C),D);")
    succeeded(parent())
    assert Path("rooted.nwk").read_text() == "[&R] (((A,B),C),D);\n"
    assert jobs(parent()) == []
    files("raw/rag1.nwk", "((A,B),D);")
    succeeded(parent())
    assert Path("rooted.nwk").read_text() == "[&R] ((A,B),C,D);\n"

    files("Snakefile", example.replace('"rag1"]', '"rag1", "no_such_gene"]'))
    process = parent()
    assert process.returncode != 0
    assert "trees/no_such_gene.nwk is missing" in process.stderr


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
rule passing:
    input: "raw"
    output: temp("passing")
    shell: "cp raw passing"
"""
    config = {"trees": ["made", "passing"]}
    files("Snakefile", parent_workflow(config, WANT.format("results/report.html") + rules))
    files("raw", "((B,C),D);")
    succeeded(parent())
    assert Path("results/supertree.nwk").read_text() == "(((A,B),C),D);\n"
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
