"""A table with a column of trees: a trace of RevBayes, or genes or windows and their trees."""

from __future__ import annotations

import re
from itertools import islice

from cladeweave._base.errors import InputError
from cladeweave._base.wording import excerpt
from cladeweave._read.formats.document import Document
from cladeweave._read.formats.gene_names import plain_name, warn_of_counts

_LINE = re.compile(rb"[^\n]+")
_TREE = re.compile(rb'\s*"?(?:\[[^\]]*\]\s*)*\(')
_TREE_END = re.compile(rb'(?:;|\)[^\s(),]*)"?$')
_NO_TREE = re.compile(rb'(?i)\s*"?(?:na|n/a|nan|none|null|-|;)?"?\s*')
_GENERATION = re.compile(rb'(?i)"?(?:iter(?:ation)?|gen(?:eration)?|state|sample|cycle|step)"?')
_WEIGHT = re.compile(rb'(?i)"?(?:weights?|counts?|freq(?:uency)?)"?')
_NAME = re.compile(
    rb'(?i)"?(?:(?:gene|locus|marker|window|uce|tree)(?:[ _.]?(?:name|id))?|name|id|label)"?'
)
_CELLS = {
    b",": re.compile(rb'(?:^|(?<=,))(?: *"(?:[^"]|"")*+" *(?=,|$)|\((?![^(),]*\))[^;]*;?|[^,]*)'),
    b";": re.compile(rb'(?:^|(?<=;))(?: *"(?:[^"]|"")*+" *(?=;|$)|[^;]*)'),
}
_TWO_NAMED_ROWS = re.compile(rb"\s*+([\w.-]++),(\(.*+)" * 2)
_WORD = re.compile(rb"[(,]([\w.-]+)")
_SAMPLED_LINES = 20


def table_to_newick(document: Document, text: bytes) -> bytes | None:
    """The text with all but the trees blanked out, so that places stay; None if it is no table."""
    layout = _layout(document.path, text)
    if layout is None:
        return None
    separator, column = layout
    rows = text.split(b"\n")
    first, header = _first_row(document, rows, separator, column)
    titles = _cells(header, separator)
    titled = (i for i, title in enumerate(titles) if i != column and _NAME.fullmatch(title.strip()))
    name_column = next(titled, 0 if column else 1)
    lines, names = [b""] * first, []
    for number, line in enumerate(rows[first:], first + 1):
        lines.append(b"")
        if _is_blank(line) or line == header:
            continue
        cells = _cells(line, separator)
        tree = cells[column] if column < len(cells) else line if b" " in line.strip() else b""
        if column < len(cells) and _TREE.match(tree):
            indent = len(separator.join([*cells[:column], b""]).decode())
            lines[-1] = b" " * indent + _unquoted(tree).removesuffix(b";") + b";"
            names.append(cells[0].strip())
            document.given_names.append(plain_name(b"".join(cells[name_column : name_column + 1])))
        elif _NO_TREE.fullmatch(tree) and not any(map(_is_whole_tree, cells)):
            document.skip_empty_tree(f"line {number}")
        else:
            raise InputError(
                f"{document.path}, line {number}: column {column + 1} holds the trees, but here it "
                f"has {excerpt(tree.decode())}. Correct or remove the row."
            )
    if _GENERATION.fullmatch(titles[0]) and all(n.isdigit() and len(n) < 19 for n in names):
        document.generations = list(map(int, names))
    elif weights := [title for title in titles if _WEIGHT.fullmatch(title)]:
        document.warn(
            "{path}: the column {weight:quoted} was not used. To weigh the trees, list them in "
            "weights.",
            weight=weights[0].decode(),
        )
    elif column == 1:
        warn_of_counts(document, names)
    return b"\n".join(lines)


def _layout(path: str, text: bytes) -> tuple[bytes, int] | None:
    """The separator and the column of trees, by the first line that has a tree."""
    above = b""
    lines = (match[0] for match in _LINE.finditer(text) if not match[0].startswith(b"#"))
    for line in islice(lines, _SAMPLED_LINES):
        if b"(" not in line:
            above = line
            continue
        # Without quotes, a header or more like it, A,(B,C); is a tree that lost its outer brackets.
        has_header = b"," in above and b", " not in above and line[0] not in b"(["
        has_commas = b'"(' in line or has_header or _starts_with_names(text)
        for separator, may_be in (b"\t", True), (b",", has_commas), (b";", b'"(' in line):
            cells = _cells(line, separator) if may_be and separator in line else []
            trees = [i for i, cell in enumerate(cells) if _is_whole_tree(cell)]
            others = [cell for i, cell in enumerate(cells) if i not in trees and cell.strip()]
            if not (trees and others) or _is_part_of_a_tree(others[0]):
                continue
            if len(trees) > 1:
                raise InputError(
                    f"{path}: columns {trees[0] + 1} and {trees[1] + 1} both hold trees. Keep the "
                    "one that should be used."
                )
            if trees[0] or b";" in cells[0] or separator in above:
                return separator, trees[0]
        if _TREE.match(line) or (b"," in line and line.rstrip().endswith(b";")):
            break
    return None


def _starts_with_names(text: bytes) -> bool:
    """Whether the first two lines have a word and a comma before a tree that lacks the word."""
    match = _TWO_NAMED_ROWS.match(text)
    if match is None or match[1] == match[3]:
        return False
    return {match[1], match[3]}.isdisjoint(_WORD.findall(match[2] + match[4]))


def _first_row(
    document: Document, rows: list[bytes], separator: bytes, column: int
) -> tuple[int, bytes]:
    """Where the rows start, and the header: the first line with other text in the trees' column."""
    for number, line in enumerate(rows):
        if _is_blank(line):
            continue
        cells = _cells(line, separator)
        if len(cells) > max(column, 1) and (cells[column].strip() or not column):
            is_row = _TREE.match(cells[column]) or _NO_TREE.fullmatch(cells[column])
            return (number, b"") if is_row else (number + 1, line)
        document.warn(
            "{path}, line {line}: ignored {text:quoted}, which has no tree, as a title.",
            line=number + 1,
            text=line.decode(),
        )
    return len(rows), b""


def _is_blank(line: bytes) -> bool:
    return not line.strip(b" \t,;") or line.startswith((b"#", b"```", b"sep="))


def _is_whole_tree(cell: bytes) -> bool:
    """Rather than an aside such as (Linnaeus, 1758)."""
    if not (_TREE.match(cell) and b"," in cell and _TREE_END.search(cell.rstrip()[-1000:])):
        return False
    opened = cell.count(b"(")
    return b";" in cell or (opened == cell.count(b")") and (opened > 1 or b":" in cell))


def _is_part_of_a_tree(cell: bytes) -> bool:
    return cell.count(b"(") != cell.count(b")") or cell.lstrip()[0] in b"[#;,):"


def _cells(line: bytes, separator: bytes) -> list[bytes]:
    return _CELLS[separator].findall(line) if separator in _CELLS else line.split(separator)


def _unquoted(cell: bytes) -> bytes:
    cell = cell.rstrip()
    if cell.lstrip().startswith(b'"') and cell.endswith(b'"'):
        return cell[:-1].replace(b'"', b" ", 1).replace(b'""', b'"').rstrip()
    return cell
