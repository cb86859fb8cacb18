"""The Galaxy wrapper's command, rendered and run. galaxy/check.sh runs it in Galaxy itself."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from Cheetah.Template import Template
from galaxy_tests import TESTS, arguments
from helpers import REPOSITORY, shell, succeeded, summary, table

from cladeweave._base.layout import RESULTS
from cladeweave._base.settings.declarations import Settings
from cladeweave._front.cli import main

TOOL = ElementTree.parse(REPOSITORY / "galaxy/cladeweave.xml").getroot()
MACROS = ElementTree.parse(REPOSITORY / "galaxy/settings.xml").getroot()


class Dataset:
    def __init__(self, path, element_identifier=""):
        self.path, self.element_identifier = Path(path).absolute(), element_identifier

    def __str__(self):
        return str(self.path)


def default(parameter):
    chosen = parameter.find("option[@selected='true']")
    return (
        chosen.get("value")
        if chosen is not None
        else parameter.get("value", parameter.get("falsevalue"))
    )


def sections(**given):
    def key(parameter):
        return parameter.get("argument").lstrip("-").replace("-", "_")

    return {
        section.get("name"): {key(p): given.get(key(p), default(p)) for p in section.iter("param")}
        for section in MACROS.iter("section")
    }


def run_tool(trees, **settings):
    command = TOOL.findtext("command").replace(
        "@SETTINGS@", MACROS.findtext("token[@name='@SETTINGS@']")
    )
    text = str(Template(command, searchList=[{"trees": trees, **sections(**settings)}]))
    return shell(" ".join(line.strip() for line in text.splitlines()))


def test_every_setting_is_exposed():
    assert {key for section in sections().values() for key in section} == set(Settings._fields)


def test_dataset_names_become_ids_and_stay_text(files):
    names = ['it\'s $(touch made) `touch made`; "x" {y} *', "../up/é", "same", "same", "..", "-o"]
    trees = [
        Dataset(files(f"d{i}.dat", f"((A_{i},B_{i}),(C_{i},O'x_{i}));"), name)
        for i, name in enumerate(names)
    ]
    synonyms = Dataset(files("s.dat", "A\tAlpha\n"))
    succeeded(run_tool(trees, outgroup="O'x", label_pattern=r"^(.+)_\d$", synonyms=synonyms))
    ids = [row["id"] for row in table("results/trees.tsv")]
    assert ids == [f"{names[0]}:1", ".._up_é:1", "3/same:1", "4/same:1", "dataset:1", "'-o:1"]
    assert Path("results/supertree.nwk").read_text() == "(((Alpha,B),C),'O''x');\n"
    assert summary("results")["compatible"]
    assert not list(Path().rglob("made"))


def test_no_output_hides_a_parameter_from_the_command():
    parameters = {"trees", *sections()}
    assert not parameters & {element.get("name") for element in TOOL.find("outputs").iter()}


def test_every_result_but_the_components_trees_is_an_output():
    outputs = {data.get("from_work_dir") for data in TOOL.iter("data")}
    assert outputs == {
        f"results/{name}"
        for name in RESULTS
        if not name.endswith(".tsv") and name != "components.nwk"
    }
    tables = [name for name in RESULTS if name.endswith(".tsv")]
    assert TESTS[0].find("output_collection").get("count") == str(len(tables))


def test_no_input_is_an_error_and_not_the_bundled_example(files):
    process = run_tool([])
    assert (process.returncode, "no input" in process.stderr) == (2, True)


@pytest.mark.parametrize("test", [test for test in TESTS if arguments(test)])
def test_the_command_line_does_what_the_wrappers_tests_expect(test, monkeypatch, capsys):
    monkeypatch.chdir(REPOSITORY / "galaxy/test-data")
    assert main(["build", *arguments(test)]) == int(test.get("expect_exit_code", 0))
    expected = test.find("output[@name='supertree']//has_text")
    said = capsys.readouterr()
    if expected is None:
        assert test.find("assert_stderr/has_text").get("text") in said.err
    else:
        assert expected.get("text") in said.out
