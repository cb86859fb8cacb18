"""Which format a text has."""

from __future__ import annotations

import re

from cladeweave._read.formats.document import Document
from cladeweave._read.formats.sampled_ancestors import with_ancestors_as_tips

_NEXUS = re.compile(
    rb"(?im)^[ \t]*(?:\[[^\[\]]*\][ \t]*)*"
    rb"(?:#\s*nexus\b|begin\s+(?:trees|taxa|data|characters)\s*[;\[])"
)
_XML = re.compile(rb"\s*<[?!A-Za-z]")
_DENDROSCOPE = re.compile(rb"(?m)^(?:#DENDROSCOPE|\{TREE\b)")
_TNT = re.compile(rb"(?im)(?:^|;)[ \t]*(?:tread\s*['(]|xread\b)")
_HEAD = 1 << 16


def is_nexus(text: bytes) -> bool:
    # A title or a long comment may come first, but a file that opens with a bracket is Newick.
    return not text.startswith(b"((") and _NEXUS.search(text, 0, _HEAD) is not None


def as_newick_or_nexus(document: Document, text: bytes) -> bytes:
    """Every other format is turned into Newick, so that one parser reads all trees."""
    text = _converted(document, text)
    text, count = with_ancestors_as_tips(text, is_nexus(text))
    if count:
        document.warn(
            "{path}: {count:sampled ancestor} became tips on branches of length 0.", count=count
        )
    return text


def _converted(document: Document, text: bytes) -> bytes:
    if text.startswith(b"(") and b"\t" not in text:
        return text
    if _XML.match(text):
        from cladeweave._read.formats.xml_trees import xml_to_newick

        document.is_converted = True
        return xml_to_newick(document, text)
    if is_nexus(text):
        return text
    if _DENDROSCOPE.search(text, 0, 1024):
        from cladeweave._read.formats.dendroscope import dendroscope_to_newick

        return dendroscope_to_newick(document, text)
    if _TNT.search(text, 0, _HEAD):
        from cladeweave._read.formats.tnt import tnt_to_newick

        document.is_converted = True
        return tnt_to_newick(document, text)
    from cladeweave._read.formats.tree_table import table_to_newick

    return table_to_newick(document, text) or text
