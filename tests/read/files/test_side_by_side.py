"""Reading in several processes, against reading in turn."""

import gzip
from random import Random

import naive
import pytest
import zoo
from samples import FORMATS

import cladeweave
from cladeweave import InputError
from cladeweave._base import cores
from cladeweave._base.parallel import meanwhile
from cladeweave._base.remarks import Remarks
from cladeweave._read import reader
from cladeweave._read.formats import lines
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.inner_names import inner_names
from cladeweave._read.sources import tree_sources, with_archives_opened


@pytest.fixture
def use_cores(monkeypatch):
    monkeypatch.setattr(reader, "BYTES_PER_PROCESS", 1)
    return lambda count: monkeypatch.setattr(cores, "available", lambda: count)


def everything_read():
    remarks, parser = Remarks(), NewickParser(keep_lengths=True, keep_support=True)
    sources = with_archives_opened(tree_sources(["in"], "", True, remarks.log), remarks.log)
    raw = reader.read_trees(sources, parser, None, remarks, "30%")
    forest, last = raw.forest, raw.forest.node_count - 1
    return (
        (forest.start, forest.parent, forest.species, raw.labels, raw.lengths.tobytes()),
        (raw.inner_label, raw.inner_labels, raw.comment, raw.comments, inner_names(raw)),
        (raw.marks, raw.has_lengths, raw.arbitrary_root, raw.first_tree, raw.node_place(last)),
        [(d.name, d.sha256, d.earlier_trees, d.weights.tobytes()) for d in raw.documents],
        remarks.log,
    )


def test_any_number_of_cores_reads_the_same(files, use_cores, monkeypatch):
    texts = [naive.newick(trees) for trees in zoo.collections("noisy", 12)]
    texts += [*FORMATS.values(), "no tree", "Title\n[&W 2]((A,B)Aves:1,Z);", "(A,(B,(C,D)1:2):0);"]
    Random(1).shuffle(texts)
    for number, text in enumerate(texts):
        files(f"in/{number}", gzip.compress(text.encode(), mtime=0) if number % 3 else text)
    use_cores(1)
    in_turn, part_counts, in_order = everything_read(), [], reader.map_in_order
    monkeypatch.setattr(
        reader, "map_in_order", lambda *a: part_counts.append(len(a[1])) or in_order(*a)
    )
    for count in (2, 3, 7):
        use_cores(count)
        assert everything_read() == in_turn
    assert part_counts == [2, 3, 7]


@pytest.mark.parametrize("count", [1, 2, 4])
def test_the_first_error_is_the_same(files, use_cores, count):
    for number in range(8):
        files(f"in/{number}", "(A,B);\n((A,B);" if number in (3, 4, 7) else "(A,B);\n(A,(B,C));")
    use_cores(count)
    with pytest.raises(cladeweave.InputError, match=r"^in/3, tree 2, line 2, column 7"):
        cladeweave.read("in")


@pytest.mark.parametrize(
    "odd",
    [
        "",
        "(A,B[a comment;\n(with, lines);\n(" + "x" * 900 + ";\n(like, trees);\n],C);\n",
        "[&R] ((A,B),C);\n",
        "((Homo\nsapiens,B),C);\n",
        "((A,B),,C);\n",
        "((A,B),C); ((A,C),B);\n",
    ],
)
@pytest.mark.parametrize("place", [1, 20, 39])
def test_one_file_is_read_in_pieces_as_it_is_in_turn(files, use_cores, monkeypatch, odd, place):
    trees = [f"((s{i}:1,s{i + 1}:2)9{i % 10}:{i},(A,B)Aves)[&x={i}];\n" for i in range(40)]
    files("in/all", "".join([*trees[:place], odd, *trees[place:]]))
    monkeypatch.setattr(lines, "BYTES_PER_PROCESS", 1)
    monkeypatch.setattr(lines, "meanwhile", lambda *a: pieces.append(1) or meanwhile(*a))
    outcomes, pieces = [], []
    for count in (1, 2, 7):
        use_cores(count)
        try:
            outcomes.append(everything_read())
        except InputError as error:
            outcomes.append(str(error))
    assert outcomes[0] == outcomes[1] == outcomes[2]
    assert isinstance(outcomes[0], str) == (",," in odd)
    assert pieces or (place == 1 and odd.startswith("["))
