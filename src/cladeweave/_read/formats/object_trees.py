"""Trees that arrive as linked objects, written as Newick so that one parser reads everything."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from cladeweave._read.formats.clade_labels import TYPED
from cladeweave._trees.newick_writer import quoted

Node = TypeVar("Node")

# Confidence in an event or a state, or the spread of a value, is not support for a clade.
_NOT_SUPPORT = re.compile(
    r"(?i)duplic|speciat|transfer|event|dubious|state|location|stddev|range|hpd|\.(?:prob|set)|\+-"
)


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
    comment = str(getattr(clade, "comment", None) or "").translate({91: None, 93: None})
    if not found and getattr(clade, "confidence", None) is not None:
        comment = f"&label={clade.confidence},{comment}"  # which is where Bio.Phylo found it
    return Details(name, clade.branch_length, values, comment)


def dendropy_to_newick(tree: Any) -> str:
    """DendroPy keeps a rooting mark, and support as the label of an inner node."""

    def details(node: Any) -> Details:
        return _labelled(
            node.taxon.label if node.taxon else node.label, node.edge.length, node.is_leaf()
        )

    mark = {True: "[&R]", False: "[&U]", None: ""}[tree.is_rooted]
    return mark + tree_to_newick(tree.seed_node, lambda node: node.child_nodes(), details, -1)


def ete_to_newick(root: Any) -> str:
    """ETE 3 gives 1 for a length or a support that was never set, so a tree of ones has none."""
    nodes = list(root.traverse())[1:]
    has_lengths = any(node.dist not in (None, 1) for node in nodes)
    has_support = any(node.support not in (None, 1) for node in nodes)

    def details(node: Any) -> Details:
        length = node.dist if has_lengths else None
        if node.children and has_support and node.support is not None:
            return Details(node.name, length, [], f"&label={node.support}")
        return _labelled(node.name, length, not node.children)

    return tree_to_newick(root, lambda node: node.children, details, -1)


def _labelled(label: str | None, length: object, is_leaf: bool) -> Details:
    if not is_leaf and label and re.fullmatch(r"[0-9./eE+-]+", str(label)):
        return Details(None, length, [], f"&label={label}")
    return Details(label and str(label), length, [])


def object_to_newick(tree: Any) -> str:
    if hasattr(tree, "seed_node"):
        return dendropy_to_newick(tree)
    if hasattr(tree, "traverse"):
        return ete_to_newick(tree)
    # Bio.Phylo calls every tree from Newick unrooted, so its flag is not taken as a mark.
    return tree_to_newick(tree.root, lambda clade: clade.clades, clade_details, -1)
