"""Encodings, compression, folders and files that hold something else."""

import gzip
from random import Random

import pytest
from helpers import converted
from samples import FORMATS

import cladeweave
from cladeweave._read.files import decoding

SAVED_AS = {
    "utf-8-sig": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le": lambda text: text.encode("utf-16-le"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: f"\n\n{text}\n\n".encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16"), mtime=0),
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("kind", FORMATS)
def test_the_same_tree_however_it_is_saved(files, kind, saved_as):
    trees = cladeweave.read(
        files("t", SAVED_AS[saved_as](FORMATS[kind].replace("B b", "Müller é")))
    )
    assert (trees.newick, trees.warnings) == ("((A,Müller_é),C);\n", [])


@pytest.mark.parametrize("code_page", ["cp1252", "latin-1", "mac_roman", "cp850"])
def test_a_code_page_is_guessed_aloud(files, code_page):
    trees = cladeweave.read(files("t", "((Isoëtes,Müller),Cephaëlis_é);".encode(code_page)))
    assert trees.species == ["Cephaëlis_é", "Isoëtes", "Müller"]
    assert "set encoding" in trees.warnings[0]


@pytest.mark.parametrize("code_page", ["cp1252", "mac_roman", "cp850"])
def test_accents_are_found_far_into_a_file(files, code_page):
    text = "(A:0.1,B:0.2);\n" * 20_000 + "((Isoëtes,Müller),Linné);"
    trees = cladeweave.read(files("t", text.encode(code_page)))
    assert trees.species == ["A", "B", "Isoëtes", "Linné", "Müller"]
    assert f"was read as {code_page}," in trees.warnings[0]


def test_the_setting_overrules_the_guess(files):
    trees = cladeweave.read(files("t", "(Müller,B);".encode("cp1252")), encoding="cp850")
    assert (trees.species, trees.warnings) == (["B", "M³ller"], [])


def test_a_code_page_can_be_named_or_declared(files):
    assert (
        converted(files("t", "((ソ,表),C);".encode("shift_jis")), encoding="shift_jis")
        == "((ソ,表),C);"
    )
    declared = FORMATS["phyloxml"].replace("UTF-8", "ISO-8859-2").replace("B b", "Łódź")
    assert converted(files("x", declared.encode("iso-8859-2"))) == "((A,Łódź),C);"


def test_files_joined_end_to_end(files):
    joined = "(é,B);\n".encode("utf-8-sig") * 2 + "(é,C);\n".encode("cp1252")
    assert converted(files("t", joined)) == "(é,B);(é,B);(é,C);"


OTHER_FILES = {
    "is empty": b" \n",
    "alignment": b">seq 1 (partial)\nACGT\n>seq2\nACGT\n",
    "sequence alignment": b" 2 4\nA ACGT\nB ACGT\n",
    "workbook": b"\xd0\xcf\x11\xe0\xa1\xb1",
    "binary": bytes(range(256)),
    "table": b"name,weight\na,1\n",
    "JSON": b'{"a": [1, 2]}',
    "plain text": b"Notes [draft\n(1) trees by Smith (2010), Jones (2011);\n(see the paper)\n",
}


@pytest.mark.parametrize("seems", OTHER_FILES)
def test_another_kind_of_file_is_refused_by_name_and_skipped_in_a_folder(files, seems):
    other = files("in/other", OTHER_FILES[seems])
    with pytest.raises(cladeweave.InputError, match=f"in/other holds no tree.*{seems}"):
        cladeweave.read(other)
    files("in/tree", "(A,B);")
    trees = cladeweave.read("in")
    assert trees.ids == ["tree:1"]
    assert "skipped in/other" in trees.warnings[0]


@pytest.mark.parametrize(
    "damaged",
    [b"((A,B),(C", b"((A", b"B),C);", gzip.compress(b"(A,B);" * 99, mtime=0)[:-9]],
    ids=["open_clade", "open_brackets", "no_start", "cut_gzip"],
)
def test_a_damaged_tree_in_a_folder_is_an_error(files, damaged):
    files("in/good", "(A,B);")
    files("in/bad", damaged)
    with pytest.raises(cladeweave.InputError, match=r"^in/bad"):
        cladeweave.read("in")


def test_folders_sort_naturally_and_ids_tell_files_apart(files):
    for name in ("a/g10.nwk", "a/g2.nwk", "a/.hidden", "a/sub/x", "b/g2.nwk", "odd[1].nwk"):
        files(name, "(A,B); (C,D);" if name == "a/g2.nwk" else "(A,B);")
    trees = cladeweave.read(["odd[1].nwk", "a", "b/*.nwk", "a/g10.nwk"])
    assert trees.ids == ["odd[1].nwk:1", "a/g2.nwk:1", "a/g2.nwk:2", "g10.nwk:1", "b/g2.nwk:1"]
    assert ["a/sub was not searched" in trees.warnings[0], "twice" in trees.warnings[1]] == [
        True,
        True,
    ]
    assert "x:1" in cladeweave.read("a/**").ids


def test_a_taxonomy_or_table_among_the_trees_is_not_one_of_them(files):
    files("in/t", "((A,B),C);")
    trees = cladeweave.read(
        "in", taxonomy=files("in/tax", "(A,B,C);"), weights=files("in/w", "t,2")
    )
    assert (trees.ids, trees.warnings) == (["t:1"], [])


@pytest.mark.parametrize(
    ("path", "complaint"), [("tres.nwk", "Did you mean 'trees.nwk'"), ("*.tre", "no files")]
)
def test_a_missing_file(files, path, complaint):
    files("trees.nwk", "(A,B);")
    with pytest.raises(cladeweave.InputError, match=complaint):
        cladeweave.read(path)


def test_the_size_limit_covers_decompressed_text(files, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_BYTES", 1000)
    with pytest.raises(cladeweave.InputError, match="limit"):
        cladeweave.read(files("t.gz", gzip.compress(b"(A,B);" * 200, mtime=0)))


def test_nesting_past_the_limit_is_refused():
    with pytest.raises(cladeweave.InputError, match="limit of 20,000,000 levels"):
        cladeweave.read("(" * 20_000_001)


@pytest.mark.parametrize("kind", FORMATS)
def test_fuzzed_files_give_trees_or_an_input_error(kind):
    rng, outcomes = Random(kind), set()
    pieces = [
        *(bytes([b]) for b in b"()[],;:'\"\n =0#\0\xff<>&/"),
        b"[&U]",
        b"A",
        b"end;",
        b"1e999",
    ]
    for _ in range(2500):
        data = bytearray(FORMATS[kind].encode() * rng.choice([1, 1, 2]))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.choice([0, 1, 1, 6])] = rng.choice([b"", rng.choice(pieces)])
        settings = rng.choice(
            [
                {},
                {"min_support": 50, "unrooted": "midpoint"},
                {"outgroup": "A", "duplicates": "prune"},
            ]
        )
        try:
            written = cladeweave.read(bytes(data), **settings).newick
        except cladeweave.InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            assert cladeweave.read(written).newick == written, data
    assert outcomes == {"refused", "read"}
