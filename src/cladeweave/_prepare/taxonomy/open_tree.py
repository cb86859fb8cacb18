"""The Open Tree Taxonomy's taxonomy.tsv: each line has an id, its parent's, a name and a rank."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._base.wording import excerpt
from cladeweave._prepare.taxonomy.classification import Classification, empty_classification
from cladeweave._prepare.taxonomy.matching import NameIndex
from cladeweave._read.files.archives import opened
from cladeweave._read.files.finding import Source

HEADER = re.compile(rb"(?:\xef\xbb\xbf)?uid\t\|\tparent_uid\t\|\tname\t\|\trank\t")
_ID_IN_LABEL = re.compile(r"(?:^|ott)([0-9]+)$")
_SPECIES_RANKS = {"species", "subspecies", "variety", "varietas", "forma", "infraspecificname"}


def classification_of_open_tree(source: Source, index: NameIndex) -> Classification:
    """A tip may be a name, an id, or a label that ends in an id, such as `Homo_ott770309`."""
    number, parents = dict[str, int](), list[str]()
    result = empty_classification()
    with opened(source) as stream:
        lines = (line.decode(errors="replace") for line in iter(stream.readline, b""))
        for place, line in enumerate(lines):
            cells = line.split("\t|\t", 4)
            if len(cells) < 4 and line.strip():
                raise InputError(
                    f"{source.path}, line {place + 1}: {excerpt(line)} is not a line of Open "
                    "Tree's taxonomy. Fetch or unpack it again."
                )
            if place and line.strip():
                number[cells[0]] = result.add(
                    -1, cells[2], cells[3].rstrip("\t|\r\n") in _SPECIES_RANKS
                )
                parents.append(cells[1])
    for taxon, parent in enumerate(parents):
        # Open Tree lists each parent before its children, which also rules out a circle.
        if parent and not number.get(parent, taxon) < taxon:
            raise InputError(
                f"{source.path}: the parent {parent} of {result.names[taxon]} is not listed before "
                "it. Give Open Tree's file whole and in its own order."
            )
        result.parent[taxon] = number.get(parent, -1)
    ids = ((name, _ID_IN_LABEL.search(name)) for name in index.names)
    result.aliases.extend(
        (name, number[found[1]]) for name, found in ids if found and found[1] in number
    )
    return result
