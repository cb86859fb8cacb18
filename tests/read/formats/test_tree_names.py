"""What a file calls each of its trees."""

import pytest

from cladeweave._base.remarks import Remarks
from cladeweave._read.catalog import Catalog
from cladeweave._read.files.finding import Source
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.reader import read_trees

T = "((A,B),C);"
CLADE = "<clade><clade><name>A</name></clade><clade><name>B</name></clade></clade>"
NODES = (
    '<node id="r" root="true"/><node id="a" label="A"/><node id="b" label="B"/>'
    '<edge id="e" source="r" target="a"/><edge id="f" source="r" target="b"/>'
)


def names(text, burnin=0):
    source = Source("t", content=text.encode())
    raw = read_trees([source], NewickParser(), None, Remarks(), burnin=burnin)
    catalog = Catalog([raw.documents[0].input_file("trees")], raw.first_tree, None, {})
    return [catalog.name_as_read(tree) for tree in range(raw.first_tree[-1])]


@pytest.mark.parametrize(
    "text",
    [
        f"#NEXUS\nbegin trees; tree * uce-17 = {T} tree no = ; tree 'b_2' [&lnP=1] = {T} end;",
        f"uce-17 {T}\nlost NA\n'b_2' {T}\n",
        f"uce-17: {T}\nb_2={T}\n",
        f">uce-17\n{T}\n>lost\n>b_2\n{T}\n",
        f"==> uce-17 <==\n{T}\n\n==> b_2 <==\n{T}\n",
        f"uce-17\t{T}\nlost\tNA\nb_2\t{T}\n",
        f"{T}\tuce-17\n{T}\tb_2\n",
        f'"","locus","tree"\n"1","uce-17","{T}"\n"2","b_2","{T}"\n',
        f"#DENDROSCOPE\n{{TREE 'uce-17'\n{T}\n}}\n{{TREE 'b_2'\n{T}\n}}\n",
        f"<phyloxml><phylogeny><name>uce-17</name>{CLADE}</phylogeny><phylogeny/>"
        f"<phylogeny><name>\n b_2 </name>{CLADE}</phylogeny></phyloxml>",
        f'<nexml><trees><tree id="t" label="uce-17">{NODES}</tree><tree id="b_2">{NODES}</tree>'
        "</trees></nexml>",
    ],
    ids=range(11),
)
def test_names_stay_with_their_trees(text):
    assert names(text) == ["uce-17", "b_2"]
    assert names(text, burnin=1) == ["b_2"]


def test_trees_without_a_name_have_none():
    assert names(f"{T}\n{T}\n") == ["", ""]
    assert names(f"a {T}\n{T}\nc {T}\n{T}\n") == ["a", "", "c", ""]
