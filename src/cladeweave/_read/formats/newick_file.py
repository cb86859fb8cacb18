"""A Newick file: its trees, and the titles and comments that people put around them."""

from __future__ import annotations

import re
from math import nan

from cladeweave._base.wording import excerpt
from cladeweave._read.files.decoding import NoTreesError
from cladeweave._read.formats.document import Document
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.gene_names import GeneNames
from cladeweave._read.formats.newick import NewickParser

_LONE_LEAF = re.compile(rb"""(?:[^\s()\[\]',;:#]+|'(?:[^'\n]|'')+')(?::[-+.\deE]+)?;\s*(?:\(|$)""")
# What R and Python write for a tree that is missing, and the last line of PAML's files.
_NO_TREE = re.compile(rb"(?:(?:NA|NULL|None|nan);?|(?i://+ ?end of file))[ \t]*(?=\n|$)")
_NESTED_BRACKETS = re.compile(rb"\(\s*\(|\)[^\s()]*\)|\)[^\s(),]*,\(")
_TREE_ENDING = re.compile(rb"\)[^\s()]*\s*;")
_BRACKETED_LIST = re.compile(rb"\([^(),]*,")
_TIGHT_CLADE = re.compile(rb"\([^\s(),]+,[^\s()]+\)|,\([^\s()]")
_ASIDE = re.compile(rb"\([^(),]*\)(?:\s+[^\s:;].*|[.:]?\s*)|\([^()]*\)\s+\w+ \w+ [^;]*")
_NUMBERED_ITEM = re.compile(rb"\(\w{1,3}\)\s+\w+ \w+ ")
_FASTA_OR_PHYLIP = re.compile(rb"\s*(?:>|CLUSTAL|# STOCKHOLM|#[Mm][Ee][Gg][Aa]|\d+\s+\d+\s*\n)")


def read_newick_file(document: Document, parser: NewickParser) -> None:
    scanner = document.scanner
    text = scanner.source
    skipped: list[bytes] = []
    names, numbered = GeneNames(document), list[int]()
    while True:
        if document.marks and text.startswith(b"\n(", scanner.at):
            document.read_lines(parser)
        if document.read_late_weight():
            numbered.append(len(document.marks) - 1)
        mark = document.read_marks()
        at = scanner.at
        if at == len(text):
            break
        if text[at] == ord(";"):
            if text[at - 1 : at] != b";":
                document.skip_empty_tree(at)
            scanner.at += 1
            continue
        if gap := _NO_TREE.match(text, at):
            if not gap[0].startswith(b"//"):
                document.skip_empty_tree(at)
            scanner.at = gap.end()
            continue
        if document.marks and (text[at] == ord("(") or names.pass_further_name()):
            document.read_tree(parser, mark if scanner.at == at else document.read_marks(mark))
            continue
        end = text.find(b"\n", at)
        line = text[at:] if end < 0 else text[at:end]
        if names.pass_name(line, skipped):
            if scanner.source.startswith((b"(", b"["), scanner.at):
                document.read_tree(parser, document.read_marks(mark))
            continue
        if _begins_tree(line):
            document.read_tree(parser, mark)
            continue
        if not line.startswith(b"#") and _is_part_of_a_tree(line):
            raise TextFault(
                at,
                f"{excerpt(line.decode())} looks like a tree but does not begin with '('. Restore "
                "its beginning, or remove the text before it.",
            )
        if document.marks and not line.startswith(b"#"):
            raise TextFault(
                at,
                f"{excerpt(line.decode())} is neither a tree nor a comment. Remove it, or put it "
                "in square brackets.",
            )
        if b"(" not in text[at : at + 4096] and text.find(b"(", at) < 0 and b";" not in text:
            break
        skipped.append(line)
        scanner.at += len(line)

    if not document.marks:
        raise NoTreesError(document.path, _what_it_seems(text))
    names.finish(skipped)
    if numbered:
        _tell_weights_from_scores(document, numbered)
    if skipped:
        document.warn(
            "{path}: ignored {line_count:line} of other text, starting with {first_line:quoted}. "
            "Check that no tree is meant there.",
            line_count=len(skipped),
            first_line=skipped[0].decode(),
        )


def _tell_weights_from_scores(document: Document, numbered: list[int]) -> None:
    """PHYLIP's tied trees share a weight of 1. A score counts steps, of which there are more."""
    if max(map(document.weights.__getitem__, numbered)) <= 1:
        document.warn(
            "{path}: a number in brackets after a tree's semicolon was taken as its weight. If it "
            "is a score, remove it."
        )
        return
    for tree in numbered:
        document.weights[tree] = nan
    while document.weights and document.weights[-1] != document.weights[-1]:
        document.weights.pop()
    document.warn(
        "{path}: a number in brackets after a tree's semicolon was taken for its score, and not "
        "used. If it is a weight, write it as [&W 4] before the tree."
    )


def _begins_tree(line: bytes) -> bool:
    if line.startswith(b"("):
        return not (_NUMBERED_ITEM.match(line) or (b";" not in line and _ASIDE.fullmatch(line)))
    return _LONE_LEAF.match(line) is not None


def _is_part_of_a_tree(line: bytes) -> bool:
    """Tell a damaged tree, which must not be skipped, from prose with brackets in it."""
    if b"," not in line:
        return line.count(b")") > line.count(b"(") and _TREE_ENDING.search(line) is not None
    if _NESTED_BRACKETS.search(line) and _TIGHT_CLADE.search(line):
        return True
    ends_like_a_tree = _TREE_ENDING.search(line) is not None
    unbalanced = line.count(b"(") != line.count(b")")
    if ends_like_a_tree:
        return unbalanced or _BRACKETED_LIST.search(line) is not None
    return unbalanced and b", " not in line


def _what_it_seems(text: bytes) -> str:
    if not text.strip():
        return "is empty"
    if _FASTA_OR_PHYLIP.match(text):
        return "seems to be a sequence alignment"
    if text.lstrip().startswith(b"{"):
        return "seems to be JSON"
    first, _, rest = text[:4096].partition(b"\n")
    second = rest.partition(b"\n")[0]
    if any(0 < first.count(mark) == second.count(mark) for mark in (b"\t", b",", b";")):
        return "seems to be a table"
    return "seems to be plain text"
