"""The layouts of the tables of synonyms and weights."""

import pytest
from helpers import converted
from packing import COMPRESSORS, as_workbook, as_zip

import cladeweave
from cladeweave._read.files import workbooks

TREES, RENAMED = "((a1,b1),c1); ((a2,b1),c1);", "((Al_pha,Beta),c1);" * 2
PAIRS = [("a1", "Al pha"), ("a2", "Al pha"), ("b1", "Beta")]


def rows(header, form):
    return "\n".join([header, *(form.format(*pair) for pair in PAIRS)]).strip()


LAYOUTS = {
    "ASTRAL's lists": "Al_pha:a1,a2\nBeta:b1\n",
    "with blanks": "# mapping\nAl pha: a1, a2,\r\n\r\nBeta : b1\r\n",
    "ASTRAL's counts": "Al_pha 2 a1 a2\nBeta 1 b1\n",
    "with tabs": "Al pha\t2\ta1\ta2\nBeta\t1\tb1\n",
    "without counts": "Al_pha a1 a2\nBeta b1\n",
    "blanks after the colon": "Al_pha:a1 a2\nBeta:\tb1\n",
    "lists after a blank": "Al_pha a1,a2\nBeta b1\n",
    "lists in a cell": "species\tindividuals\nAl pha\ta1, a2\nBeta\tb1\n",
    "long titles": rows("Accepted name (GBIF),Name used", "{1},{0}"),
    "ASTER": "a1 Al_pha\na2  Al_pha\nb1 Beta\n",
    "BEAST's traits": rows("traits\tspecies", "{}\t{}"),
    "species first": rows("species,sample", "{1},{0}"),
    "accepted first": rows("Valid name;Name", "{1};{0}"),
    "synonym last": rows("Species\tSynonyms", "{1}\t{0}"),
    "old and new": rows("new_label,old_label", "{1},{0}"),
    "Darwin Core": rows("id,acceptedScientificName,status,scientificName", "7,{1},synonym,{0}"),
    "notes first": rows("notes,name,accepted", ",{},{}") + "\nx,y,z",
    "notes with commas": rows("name,accepted name,note", '{},{},"see b1, c1"'),
    "declared separator": rows("sep=|", "{}|{}"),
    "workbook": as_workbook([[], [None, "Accepted", "Name"], *([None, b, a] for a, b in PAIRS)]),
    "after an empty sheet": as_workbook([["Read me"]], PAIRS),
    "xz": COMPRESSORS["xz"](rows("", "{},{}").encode()),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts_of_synonyms(files, layout):
    trees = cladeweave.read(TREES, synonyms=files("s", LAYOUTS[layout]))
    assert (trees.newick.replace("\n", ""), trees.warnings) == (RENAMED, [])


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        (rows("", "{1},{0}"), "the first was taken as the accepted names"),
        ("Al_pha a1\nAl_pha a2\nBeta b1", "the first was taken as the accepted names"),
        (rows("", "{},{},checked"), "ignored 'checked' as a note (3 rows"),
        (as_workbook(PAIRS, [("a1", "X")]), "read the sheet 'sheet 1', and not 'sheet 2'"),
        (rows("name,accepted,note", "{},{}") + "\nc1,,unclear", "line 5: there is no accepted"),
    ],
    ids=range(5),
)
def test_layouts_that_need_a_guess(files, table, warning):
    trees = cladeweave.read(TREES, synonyms=files("s", table))
    assert trees.newick.replace("\n", "") == RENAMED
    assert [warning in told for told in trees.warnings] == [True]


def test_trees_that_are_up_to_date_are_not_renamed_back(files):
    for table in ("Old,A\n", "Old,A\nOlder,A\nOldest,B\n"):
        trees = cladeweave.read("((A,B),C);", synonyms=files("s", table))
        assert trees.newick == "((A,B),C);\n"
        assert "renames nothing" in trees.warnings[0]
    assert converted("(A,B);", synonyms=files("s", "name,accepted\nX,A\nY,B")) == "(A,B);"
    assert converted("(A,B);", synonyms=files("s", "X,A\nY,B")) == "(X,Y);"


def test_a_colon_in_a_name_makes_no_mapping_file(files):
    assert converted("('GB:1',B);", synonyms=files("s", "GB:1,A\n")) == "(A,B);"


def test_numbers_in_a_workbook_are_names_as_typed(files):
    assert converted("(17,B);", synonyms=files("s", as_workbook([(17.0, "A")]))) == "(A,B);"


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ("Alpha 3 a1 a2\n", "line 1.*Correct the count"),
        ("Alpha:a1,a2\nBeta:b1\nc1\n", "line 3.*not like the others"),
        ("Alpha:a1\nBeta:a1\n", "line 2.*two accepted names"),
        ("c1,a1\nc1,a2\n", "other way round"),
        ("species,genus,family\na1,X,Y\n", "does not say which two columns"),
        ("a1,X\x1b[0m\n", "control character"),
        (as_workbook([("a1", "X"), ("b1", None)]), "row 2.*two cells"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", r"\.xls\).*Save the table as .xlsx"),
        (as_zip({"[Content_Types].xml": "", "word/document.xml": ""}), "not an Excel workbook"),
        (as_zip({"a": "a1,X", "b": "b1,Y"}), "holds 2 files"),
    ],
    ids=range(10),
)
def test_layouts_that_cannot_be_decided(files, table, complaint):
    with pytest.raises(cladeweave.InputError, match=f"^table.*{complaint}"):
        cladeweave.read(TREES, synonyms=files("table", table))


@pytest.mark.parametrize("limit", ["MAX_CELLS", "MAX_WORKBOOK_BYTES"])
def test_the_limits_of_a_workbook(files, monkeypatch, limit):
    monkeypatch.setattr(workbooks, limit, 5)
    with pytest.raises(cladeweave.InputError, match=r"limit of .* for a workbook"):
        cladeweave.read(TREES, synonyms=files("s", as_workbook(PAIRS)))


@pytest.mark.parametrize(
    "table",
    [
        "2.5,g",
        "g,2.5,from the paper",
        "year;Weight;study\n2019;2,5;g",
        as_workbook([("file", "weight", "note"), ("g", 2.5, None)]),
    ],
    ids=range(4),
)
def test_layouts_of_weights(files, table):
    trees = cladeweave.read(files("g", "(A,B);"), weights=files("w", table))
    assert trees._collection.trees.weights.tolist() == [2.5]


@pytest.mark.parametrize(
    ("table", "complaint"),
    [
        ("g,2,5", "several numbers"),
        ("file,weight\ng,2,5", "several numbers"),
        ("g;2,5\ng:1;1.200", "decimals or thousands"),
    ],
)
def test_weights_that_could_be_misread(files, table, complaint):
    with pytest.raises(cladeweave.InputError, match=complaint):
        cladeweave.read(files("g", "(A,B);"), weights=files("w", table))
