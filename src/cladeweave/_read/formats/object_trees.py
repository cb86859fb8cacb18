"""Trees that arrive as linked objects, written as Newick so that one parser reads everything."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from cladeweave._read.formats.clade_labels import TYPED
from cladeweave._trees.newick_writer import quoted

Node = TypeVar("Node")

# Confidence in an event or a state, or the spread of a value, is not support for a clade.
_NOT_SUPPORT = re.compile(
    r"(?i)duplic|speciat|transfer|event|dubious|state|location|stddev|range|hpd|\.(?:prob|set)|\+-"
)
_NO_BRACKETS = str.maketrans("", "", "[]")
_OF_EVERY_NODE = ("name", "dist", "support")


class Value(NamedTuple):
    kind: str
    text: str
    is_support: bool


class Details(NamedTuple):
    name: str | None
    length: object
    values: list[Value]
    comment: str = ""


def may_be_support(kind: str) -> bool:
    return not _NOT_SUPPORT.search(kind)


def tree_to_newick(
    root: Node,
    children: Callable[[Node], Sequence[Node]],
    describe: Callable[[Node], Details],
    default_value: int,
) -> str:
    """`default_value` is the place of the support value that counts where a node has several."""
    pieces: list[str | Details] = []
    pending: list[tuple[Node | None, str | Details]] = [(root, "")]
    while pending:
        node, piece = pending.pop()
        pieces.append(piece)
        if node is None:
            continue
        below = children(node)
        if not below:
            pieces.append(describe(node)._replace(values=[]))
            continue
        pending += [(None, describe(node)), (None, ")")]
        pending.extend((child, ",") for child in reversed(below[1:]))
        pending.append((below[0], "("))
    kind = _default_kind((p for p in pieces if isinstance(p, Details)), default_value)
    return "".join(p if isinstance(p, str) else _written(p, kind) for p in pieces) + ";\n"


def _default_kind(nodes: Iterable[Details], position: int) -> str | None:
    """One kind for the whole tree, since kinds differ in scale; None if no node has several."""
    offers = ([value.kind for value in node.values if value.is_support] for node in nodes)
    most: list[str] = max(offers, key=len, default=[])
    return most[position] if len(set(most)) > 1 else None


def _written(node: Details, default_kind: str | None) -> str:
    text = quoted(node.name.replace("\n", " ").replace("\r", " ")) if node.name else ""
    if node.values:
        own = [value.kind for value in node.values if value.is_support]
        default = default_kind or (own[0] if own else "")
        # A key that starts with ~ counts only if it is asked for.
        pairs = [
            f"{'' if v.is_support else '~'}{_plain(v.kind)}={_plain(v.text)}" for v in node.values
        ]
        text += f"[{TYPED}={_plain(default)},{','.join(pairs)}]"
    if node.length is not None:
        text += f":{float(str(node.length))!r}"
    return f"{text}[{node.comment}]" if node.comment else text


def _plain(text: str) -> str:
    return re.sub(r"""[&,;:=\[\]{}"~\s]""", "_", text.strip())[:100]


def clade_details(clade: Any) -> Details:
    """The name, length and support of a Bio.Phylo clade, phyloXML's included."""
    found = [(str(c.type or "unknown"), c.value) for c in getattr(clade, "confidences", ())]
    values = [Value(kind, str(n), may_be_support(kind)) for kind, n in found if n is not None]
    names = [clade.name]
    for taxonomy in getattr(clade, "taxonomies", ()):
        names += [taxonomy.scientific_name, taxonomy.code, *taxonomy.common_names]
        names.append(taxonomy.id and taxonomy.id.value)
    names += [sequence.name for sequence in getattr(clade, "sequences", ())]
    name = next((str(name) for name in names if name not in (None, "")), None)
    # Bio.Phylo leaves the annotations of Newick and NEXUS, support among them, in `comment`.
    comment = str(getattr(clade, "comment", None) or "").translate(_NO_BRACKETS)
    if not found and getattr(clade, "confidence", None) is not None:
        comment = f"&label={clade.confidence},{comment}"  # which is where Bio.Phylo found it
    return Details(name, clade.branch_length, values, comment)


def dendropy_to_newick(tree: Any) -> str:
    """DendroPy keeps support as the label of an inner node, or among its annotations."""

    def annotations(*owners: Any) -> list[str]:
        pairs = [(note.name, note.value) for own in owners for note in own.annotations]
        return _annotations(pairs) + [str(text) for own in owners for text in own.comments]

    def details(node: Any) -> Details:
        label = node.taxon.label if node.taxon else node.label
        notes = [] if node.is_leaf() else annotations(node, node.edge)
        return _labelled(label, node.edge.length, node.is_leaf(), notes)

    marks = annotations(tree) + {True: ["&R"], False: ["&U"], None: []}[tree.is_rooted]
    marks += [] if tree.weight is None else [f"&W {float(tree.weight)!r}"]
    newick = tree_to_newick(tree.seed_node, lambda node: node.child_nodes(), details, -1)
    return "".join(f"[{mark.translate(_NO_BRACKETS)}]" for mark in marks) + newick


def ete_to_newick(root: Any) -> str:
    """ETE 3 gives 1 for a length or a support that was never set, and ETE 4 gives None."""
    nodes = list(root.traverse())[1:]
    has_lengths = any(node.dist not in (None, 1) for node in nodes)
    supports = {node.support for node in nodes} - {None}
    # Only among fractions can a 1 be told to be meant.
    are_fractions = supports != {1} and max(supports, default=0) <= 1
    unset = (None,) if are_fractions or hasattr(root, "props") else (None, 1)

    def details(node: Any) -> Details:
        length = node.dist if has_lengths else None
        if not node.children:
            return Details(str(node.name) if node.name else None, length, [])
        features = getattr(node, "props", None) or {
            key: getattr(node, key) for key in sorted(getattr(node, "features", ()))
        }
        notes = _annotations((k, v) for k, v in features.items() if k not in _OF_EVERY_NODE)
        if node.support in unset:
            return _labelled(node.name, length, False, notes)
        return _commented(node.name, length, [f"&label={node.support}", *notes])

    return tree_to_newick(root, lambda node: node.children, details, -1)


def _annotations(pairs: Iterable[tuple[object, object]]) -> list[str]:
    """Those with a single value, which may be support."""
    return [
        f"&{_plain(str(key))}={_plain(str(value))}"
        for key, value in pairs
        if isinstance(value, str | Real)
    ]


def _labelled(label: str | None, length: object, is_leaf: bool, notes: list[str]) -> Details:
    if not is_leaf and label and re.fullmatch(r"[0-9./eE+-]+", str(label)):
        return _commented(None, length, [f"&label={label}", *notes])
    return _commented(label, length, notes)


def _commented(label: str | None, length: object, notes: list[str]) -> Details:
    comments = "][".join(note.translate(_NO_BRACKETS) for note in notes)
    return Details(label and str(label), length, [], comments)


def object_to_newick(tree: Any) -> str:
    if hasattr(tree, "seed_node"):
        return dendropy_to_newick(tree)
    if hasattr(tree, "traverse"):
        return ete_to_newick(tree)
    # Bio.Phylo calls every tree from Newick unrooted, so its flag is not taken as a mark.
    return tree_to_newick(tree.root, lambda clade: clade.clades, clade_details, -1)
