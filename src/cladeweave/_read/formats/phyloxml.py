"""phyloXML, as Newick with root marks."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, tostring

from cladeweave._base.wording import excerpt
from cladeweave._read.formats.document import Document
from cladeweave._read.formats.object_trees import Details, clade_details, tree_to_newick

_PHYLOXML = "http://www.phyloxml.org"
_CLADE_FIELDS = {"name", "branch_length", "confidence", "taxonomy", "sequence"}
_NAME_FIELDS = {"name", "scientific_name", "code", "common_name", "id"}
_MARKS = {"true": "[&R]", "1": "[&R]", "false": "[&U]", "0": "[&U]"}


def phyloxml_trees(document: Document, root: Element) -> Iterator[str]:
    for number, phylogeny in enumerate(root.findall("phylogeny"), 1):
        tops = phylogeny.findall("clade")
        if len(tops) > 1:
            raise ValueError(f"a <phylogeny> has {len(tops)} root clades instead of one")
        clades = list(tops[0].iter("clade")) if tops else []
        details = dict(zip(clades, _describe_with_biopython(clades), strict=True))
        name = phylogeny.findtext("name", "")
        if len(clades) < 2 and not any(clade.name for clade in details.values()):
            document.skip_empty_tree(f"<phylogeny> {excerpt(name) if name else number}")
            continue
        document.given_names.append(name)
        newick = tree_to_newick(tops[0], lambda c: c.findall("clade"), details.__getitem__, -1)
        yield _MARKS.get(phylogeny.get("rooted", "").strip(), "") + newick


def _describe_with_biopython(clades: list[Element]) -> list[Details]:
    """Biopython's parser recurses on depth, so it is given the clades side by side."""
    from Bio.Phylo import PhyloXMLIO

    flat = Element("phyloxml", xmlns=_PHYLOXML)
    star = SubElement(SubElement(flat, "phylogeny", rooted="true"), "clade")
    for clade in clades:
        copy = SubElement(star, "clade")
        if "branch_length" in clade.attrib and clade.find("branch_length") is None:
            copy.set("branch_length", clade.attrib["branch_length"])
        for field in clade:
            if field.tag in _CLADE_FIELDS and (len(field) or (field.text or "").strip()):
                part = SubElement(copy, field.tag)
                is_number = field.tag in ("branch_length", "confidence")
                # Biopython would turn a damaged number into None.
                part.text = repr(float(field.text or "")) if is_number else field.text
                if field.tag == "confidence":
                    part.set("type", field.get("type", "unknown"))
                for inner in field:
                    if inner.tag in _NAME_FIELDS and field.tag in ("taxonomy", "sequence"):
                        SubElement(part, inner.tag).text = inner.text
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            tree = PhyloXMLIO.read(io.BytesIO(tostring(flat))).phylogenies[0]
        except PhyloXMLIO.PhyloXMLError as error:
            raise ValueError(str(error)) from None
    return [clade_details(clade) for clade in tree.root.clades]
