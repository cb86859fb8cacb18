"""The files in outdir, from the workflow's steps run in one process."""

import doctest
import io
import re
from importlib import import_module

import dendropy
import naive
import pytest
import zoo
from Bio import Phylo
from helpers import REPOSITORY, run_steps, summary, table

import cladeweave
from cladeweave._output.results.columns import texts, write_table
from cladeweave._output.results.tables import TABLES


@pytest.mark.parametrize("kind", ["noisy", "disjoint", "stars"])
@pytest.mark.parametrize("policy", ["vote", "ranked"])
def test_the_files_hold_what_the_library_gives(files, kind, policy):
    for trees in zoo.collections(kind, 5):
        out = run_steps("out", files("t", naive.newick(trees)), on_conflict=policy)
        direct = cladeweave.supertree("t", on_conflict=policy)
        assert (out / "supertree.nwk").read_text() == direct.newick + "\n"
        assert (out / "supertree.forced.nwk").read_text() == direct.forced_newick + "\n"
        assert summary(out)["conflicts"] == [conflict._asdict() for conflict in direct.conflicts]
        for name in TABLES:
            rows, columns = table(out / f"{name}.tsv"), direct.table(name)
            assert (out / f"{name}.tsv").read_text().startswith("\t".join(columns) + "\n")
            for header, cells in columns.items():
                written = [f"{c:.12g}" if isinstance(c, float) else str(c) for c in cells]
                assert [row[header] or "None" for row in rows] == written


def test_a_components_branches_stand_together_under_the_root():
    assert cladeweave.supertree("((B,C),Y); ((A,D),Z);").newick == "((A,D),Z,(B,C),Y);"


def test_components_have_their_sizes_verdicts_and_subtrees(files):
    out = run_steps(
        "out", files("t", "((X,Y),Z); (Q); ((A,B),C); ((A,C),B); ((A,B),C); ((X,Y),W);")
    )
    rows = [
        (r["component"], r["trees"], r["species"], r["verdict"])
        for r in table(out / "components.tsv")
    ]
    assert rows == [
        ("1", "2", "4", "compatible"),
        ("2", "1", "1", "compatible"),
        ("3", "3", "3", "incompatible"),
    ]
    assert (out / "components.nwk").read_text() == "(W,(X,Y),Z);\n(Q);\n((A,B),C);\n"
    found = summary(out)
    counts = [
        found[key] for key in ("format", "compatible", "unique", "trees", "species", "components")
    ]
    assert counts == [1, False, False, 6, 8, 3]
    assert found["conflicts"][0]["component"] == 3
    assert re.fullmatch("[0-9a-f]{64}", found["inputs"][0]["sha256"])


def test_the_misplaced_species_and_its_tree_are_named_first(files):
    names = [f"s{i}" for i in range(12)]
    good, bad = zoo.ladder_text(["rogue", *names]), zoo.ladder_text([*names, "rogue"])
    found = summary(run_steps("out", files("t", good + good + bad)))
    assert found["most_rejected_trees"] == [{"tree": "t:3", "rejected": 11, "clades": 11}]
    assert found["most_rejected_species"][0] == {"species": "rogue", "rejections": 11}


def test_trees_tsv_says_what_was_done_to_each_tree(files):
    text = "(O,(A,A),(B,C)40); [&U](A,B,(C,D)); [&R]((A,B)90,C);"
    out = run_steps("out", files("t", text), outgroup="O", unrooted="skip", min_support=50)
    assert [(row["id"], row["component"], row["actions"]) for row in table(out / "trees.tsv")] == [
        (
            "t:1",
            "1",
            "rooted on O; collapsed copies of A; contracted 1 edge (support as percentages)",
        ),
        ("t:2", "", "skipped: no root"),
        ("t:3", "1", "contracted 0 edges (support as percentages)"),
    ]
    assert (summary(out)["trees"], summary(out)["skipped_trees"]) == (2, 1)


def test_merged_names_are_listed(files):
    out = run_steps("out", files("t", "((Canis,B),C); ((canis,B),D); ((Canis,B),E);"))
    assert table(out / "names.tsv") == [
        {"label": "canis", "species": "Canis", "relation": "spelling"}
    ]


def test_formulas_are_neutralised_in_tables_and_exact_elsewhere(files):
    trees = files(
        "=cmd.nwk", "(('=SUM(A1)',+B),@C); (('=SUM(A1)',@C),+B); ((-D,-d2),E); ((-d,E),F);"
    )
    out = run_steps("out", trees, taxonomy=files("tax", "((E,F)'=taxon',@C);"))
    cells = [cell for path in out.glob("*.tsv") for row in table(path) for cell in row.values()]
    assert {"'=SUM(A1)", "'=cmd.nwk:1", "'=taxon", "'-d"} <= set(cells)
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
    assert "'=SUM(A1)'" in (out / "supertree.nwk").read_text()
    assert summary(out)["conflicts"][0]["species"] == ["+B", "=SUM(A1)", "@C"]


def test_the_annotated_tree_carries_the_counts(files):
    out = run_steps("out", files("t", "((A,'B (x)'),C); ((A,C),'B (x)'); ((A,'B (x)'),C);"))
    tree = dendropy.Tree.get(path=out / "supertree.annotated.nex", schema="nexus")
    values = tree.find_node_with_taxon_label("B (x)").parent_node.annotations.values_as_dict()
    assert (values["clade"], values["for"], values["against"]) == ("c2", "2", "1")
    assert (
        cladeweave.read(out / "supertree.annotated.nex").newick
        == (out / "supertree.nwk").read_text()
    )
    assert (
        Phylo.read(io.StringIO((out / "supertree.nwk").read_text()), "newick").count_terminals()
        == 3
    )


def test_tables_stay_near_linear_on_a_ladder(files):
    names = [f"n{i}" for i in range(4000)]
    out = run_steps("out", files("t", zoo.ladder_text(names) + "((n0,n1),n3999);\n" * 4000))
    assert (out / "clades.tsv").stat().st_size < 10_000_000  # in full it would be over 100 MB
    row = table(out / "clades.tsv")[100]
    listed, _, rest = row["trees_for"].rpartition(",")
    assert (row["for"], rest) == ("4001", f"(+{4001 - len(listed.split(','))} more)")


@pytest.mark.parametrize(
    ("cell", "read_back"),
    [
        *((text, f"'{text}") for text in ("=1", "+1", "-1", "@a", "  =1", "\t1")),
        *((text, text) for text in ("a\tb", "a\nb", '"a"', " a", "a=1", "%s", "")),
    ],
)
@pytest.mark.parametrize("column", [0, 1])
def test_one_odd_cell_among_many_plain_rows(tmp_path, cell, read_back, column):
    rows = [["left", "right"], *(["a", str(i)] for i in range(1200))]
    rows[700][column] = cell
    columns = {name: texts(cells) for name, *cells in zip(*rows, strict=True)}
    with open(tmp_path / "t", "w", encoding="utf-8", newline="") as stream:
        write_table(stream, columns)
    rows[700][column] = read_back
    assert [list(row.values()) for row in table(tmp_path / "t")] == rows[1:]


def written_tables(text):
    """By whichever copy of the package is imported at present."""
    package, cells, tables, columns = (
        import_module(f"cladeweave{name}")
        for name in (
            "",
            "._output.results.cells",
            "._output.results.tables",
            "._output.results.columns",
        )
    )
    evidence, stream = package.supertree(text)._evidence, io.StringIO()
    for make in tables.TABLES.values():
        columns.write_table(stream, make(evidence, cells.Cells(evidence)))
    return stream.getvalue()


def test_uncompiled_modules_write_the_same_tables(request):
    inputs = [naive.newick(t) for kind in ("noisy", "triples") for t in zoo.collections(kind, 5)]
    compiled = list(map(written_tables, inputs))
    request.getfixturevalue("uncompiled")
    assert list(map(written_tables, inputs)) == compiled


def test_the_manual_names_every_column_and_its_example_holds():
    manual = REPOSITORY / "docs/results.md"
    result = cladeweave.supertree("((A,B),C);")
    names = {*result.summary(), *(header for name in TABLES for header in result.table(name))}
    assert {name for name in names if f"`{name}`" not in manual.read_text()} == set()
    outcome = doctest.testfile(str(manual), module_relative=False)
    assert outcome.attempted > outcome.failed == 0
