import gzip
import io
import os
import struct
import tarfile
import tracemalloc
import zipfile

import pytest
from helpers import converted
from packing import ARCHIVERS, COMPRESSORS, as_tar, as_workbook, as_zip
from samples import FORMATS

import cladeweave
from cladeweave._read.files import archives, compression

GENES = {"run/g10.nwk": "((A,B),D);", "run/g2.nwk": "((A,B),C);"}


@pytest.mark.parametrize("kind", COMPRESSORS)
@pytest.mark.parametrize("form", FORMATS)
def test_compression_is_known_by_content(files, kind, form):
    assert converted(files("t", COMPRESSORS[kind](FORMATS[form].encode()))) == "((A,B_b),C);"


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_compressed_files_joined_end_to_end(files, kind):
    assert converted(files("t", COMPRESSORS[kind](b"(A,B);\n") * 2)) == "(A,B);(A,B);"


@pytest.mark.parametrize("kind", ARCHIVERS)
def test_an_archive_is_read_like_a_folder_and_nothing_is_unpacked(files, kind):
    members = {
        **GENES,
        "run/._g2.nwk": b"\0\5\x16\7",
        "__MACOSX/run/g2.nwk": "(X,Y);",
        "run/README": "Our trees.",
        "../g11.nwk.gz": gzip.compress(b"(A,E);"),
        "run/g3.treefile": "(A,F);",
        "run/g3.contree": "(A,G);",
    }
    trees = cladeweave.read(files("packed", ARCHIVERS[kind](members)))
    assert trees.ids == ["g11.nwk.gz:1", "g2.nwk:1", "g3.treefile:1", "g10.nwk:1"]
    assert trees.newick == "(A,E);\n((A,B),C);\n(A,F);\n((A,B),D);\n"
    assert ["packed/run/g3.contree" in trees.warnings[0], len(trees.warnings)] == [True, 2]
    assert "skipped packed/run/README" in trees.warnings[1]
    assert os.listdir() == ["packed"]


def test_an_archive_as_bytes_as_a_taxonomy_and_as_a_table(files):
    assert cladeweave.read(as_zip(GENES)).ids == ["g2.nwk:1", "g10.nwk:1"]
    taxonomy = files("tax.zip", as_zip({"tax.nwk": "((A,B)AB,Z);"}))
    synonyms = files("s.tgz", ARCHIVERS["tar.gz"]({"s.csv": "a1,A\n"}))
    result = cladeweave.supertree("(a1,B);", taxonomy=taxonomy, synonyms=synonyms)
    assert result.newick.replace("AB", "") == "((A,B),Z);"


def test_a_copy_of_the_folder_within_it_does_not_count_twice(files):
    files("in/g2.nwk", "((A,B),C);")
    files("in/backup.zip", as_zip(GENES))
    trees = cladeweave.read("in")
    assert trees.ids == ["g10.nwk:1", "g2.nwk:1"]
    assert "in/backup.zip/run/g2.nwk" in trees.warnings[0]


@pytest.mark.parametrize(
    ("tree", "complaint"), [("((A,B),", "column 8: the text ends"), ("(A,B,(A,C));", "column 7")]
)
def test_an_error_names_the_member(files, tree, complaint):
    with pytest.raises(cladeweave.InputError, match=f"^a.zip/bad, tree 1, line 1, {complaint}"):
        cladeweave.read(files("a.zip", as_zip({**GENES, "bad": tree})))


def test_a_link_is_reported_and_never_followed(files):
    files("secret", "(X,Y);")
    link = tarfile.TarInfo("link")
    link.type, link.linkname = tarfile.SYMTYPE, os.path.abspath("secret")
    trees = cladeweave.read(files("a.tar", link.tobuf() + as_tar(GENES)))
    assert trees.species == ["A", "B", "C", "D"]
    assert "a.tar/link, which is only a link" in trees.warnings[0]


DAMAGED = {
    "cut between members": as_tar(GENES)[:1024],
    "cut in a member": as_tar(GENES)[:1540],
    "second header": as_tar(GENES)[:1024] + b"x" + as_tar(GENES)[1025:],
    "two tars joined": as_tar(GENES) * 2,
    "checksum of gzip": gzip.compress(as_tar(GENES))[:-8] + bytes(8),
    "cut xz": COMPRESSORS["xz"](as_tar(GENES))[:-20],
    "cut bzip2": COMPRESSORS["bz2"](b"(A,B);")[:-5],
    "cut zip": as_zip(GENES)[:-30],
    "checksum of zip": as_zip(GENES, zipfile.ZIP_STORED).replace(b"(A,B)", b"(A,X)"),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_damage_never_loses_a_tree_in_silence(files, damage):
    with pytest.raises(cladeweave.InputError, match=r"^bad is a damaged or cut-off"):
        cladeweave.read(files("bad", DAMAGED[damage]))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (as_zip({}), "holds no file"),
        (as_zip(GENES, zipfile.ZIP_BZIP2), "unusual method"),
        (as_zip({"inner.zip": as_zip(GENES)}), "inner.zip.*archive within an archive"),
        (as_workbook([["a", "b"]]), "workbook"),
    ],
    ids=["empty", "method", "nested", "workbook"],
)
def test_archives_that_are_refused(files, content, complaint):
    with pytest.raises(cladeweave.InputError, match=complaint):
        cladeweave.read(files("bad", content))


LIMIT, PIECE = 24 << 20, b"(" * (1 << 20)
BOMBS = {
    **{kind: lambda pack=pack: pack(PIECE) * 30 for kind, pack in COMPRESSORS.items()},
    "one member": lambda: as_zip({"t": PIECE * 30}),
    "many members": lambda: gzip.compress(as_tar(dict.fromkeys(map(str, range(30)), PIECE)), 1),
    "packed members": lambda: as_zip(dict.fromkeys(map(str, range(30)), gzip.compress(PIECE))),
}


@pytest.mark.parametrize("bomb", BOMBS)
def test_a_bomb_is_refused_without_being_held(files, monkeypatch, bomb):
    path = files("bomb", BOMBS[bomb]())
    monkeypatch.setattr(compression, "MAX_BYTES", LIMIT)
    monkeypatch.setattr(compression, "_TRUSTED_BYTES", 1 << 20)
    tracemalloc.start()
    try:
        with pytest.raises(cladeweave.InputError, match=r"^bomb passes the limit"):
            cladeweave.read(path)
        assert tracemalloc.get_traced_memory()[1] < LIMIT / 2
    finally:
        tracemalloc.stop()


def test_what_expands_far_but_within_the_limit_is_read(files, monkeypatch):
    monkeypatch.setattr(compression, "_TRUSTED_BYTES", 100)
    text = "(A,B);\n" * 5000
    for packed in gzip.compress(text.encode()), as_zip({"a": text[:700], "b": text[700:]}):
        assert cladeweave.read(files("t", packed)).newick == text


def test_sizes_that_headers_claim_are_not_trusted(files, monkeypatch):
    header = tarfile.TarInfo("x")
    header.size = 1 << 40
    with pytest.raises(cladeweave.InputError, match="passes the limit"):
        cladeweave.read(files("a", header.tobuf(tarfile.GNU_FORMAT) + bytes(1024)))
    header.type = tarfile.XHDTYPE
    # Some versions of tarfile ask for all that the header claims, and others read it in pieces.
    with pytest.raises(cladeweave.InputError, match=r"tar archive.*damaged|damaged.*tar archive"):
        cladeweave.read(files("b", header.tobuf(tarfile.GNU_FORMAT) + bytes(1024)))
    lying = as_zip({"t": PIECE}).replace(struct.pack("<I", len(PIECE)), struct.pack("<I", 6))
    with pytest.raises(cladeweave.InputError, match="damaged"):
        cladeweave.read(io.BytesIO(lying))
    monkeypatch.setattr(archives, "MAX_MEMBERS", 1)
    for pack in as_tar, as_zip:
        with pytest.raises(cladeweave.InputError, match="limit of 1 files"):
            cladeweave.read(files("c", pack(GENES)))
