"""NeXML, as Newick with root marks."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from cladeweave._base.wording import excerpt
from cladeweave._read.formats.document import Document
from cladeweave._read.formats.object_trees import Details, Value, may_be_support, tree_to_newick

# A bare probability is support; that of something named, such as host_prob, is a state's.
_SUPPORT = re.compile(
    r"(?i).*(?:posterior|bootstrap|support).*"
    r"|(?:has|clade|branch|node|edge|bayesian|_)*(?:prob|probability|confidence)(?:_|values?)*"
)


def nexml_trees(document: Document, root: Element) -> Iterator[str]:
    names = _taxon_names(root)
    rootless = 0
    for block in root.findall("trees"):
        for tree in block:
            if tree.tag == "network":
                document.warn(
                    "{path}: left out the network {tree:quoted}, since only trees can be used.",
                    tree=tree.get("id", ""),
                )
            elif tree.tag == "tree" and tree.find("node") is None:
                document.skip_empty_tree(f"<tree> {excerpt(tree.get('id', ''))}")
            elif tree.tag == "tree":
                newick = _tree(tree, names)
                document.given_names.append(tree.get("label") or tree.get("id", ""))
                rootless += not newick.startswith("[&R]")
                yield newick
    if rootless:
        document.warn(
            '{path}: no node has root="true" in {tree_count:tree}, so the direction of the edges '
            "gave the root. If that is arbitrary, set outgroup.",
            tree_count=rootless,
        )


def _taxon_names(root: Element) -> dict[str | None, str | None]:
    """An OTU's label; else the label on which its nodes agree; else its id, which is arbitrary."""
    ids = {node.get("id") for node in root.iter("node")}
    labels = defaultdict(set)
    for node in root.iter("node"):
        if label := node.get("label", "").strip():
            labels[node.get("otu")].add(label)
    names: dict[str | None, str | None] = {}
    for otu in root.iter("otu"):
        key = otu.get("id")
        is_agreed = len(labels[key]) == 1 and labels[key].isdisjoint(ids)
        name = otu.get("label", "").strip() or (min(labels[key]) if is_agreed else key)
        if names.setdefault(key, name) != name:
            raise ValueError(f"two OTUs have the id {excerpt(key or '')}")
    return names


def _tree(tree: Element, names: dict[str | None, str | None]) -> str:
    nodes = {node.get("id", ""): node for node in tree.findall("node")}
    if len(nodes) != len(tree.findall("node")):
        raise ValueError("two nodes have the same id")
    children: dict[str, list[str]] = {node: [] for node in nodes}
    incoming: dict[str, Element] = {}
    for edge in tree.findall("edge"):
        source, target = edge.get("source", ""), edge.get("target", "")
        if source not in nodes or target not in nodes or target in incoming:
            raise ValueError(
                f"edge {excerpt(edge.get('id', ''))} names an unknown node or gives a node a "
                "second parent"
            )
        children[source].append(target)
        incoming[target] = edge
    tops = [node for node in nodes if node not in incoming]
    marked = [name for name, node in nodes.items() if node.get("root") in ("true", "1")]
    if len(tops) != 1 or marked not in ([], tops):
        raise ValueError("its edges do not lead away from one root")
    written = []

    def describe(name: str) -> Details:
        written.append(name)
        node, edge = nodes[name], incoming.get(name, Element("edge"))
        if node.get("otu") is not None and node.get("otu") not in names:
            raise ValueError(f"node {excerpt(name)} refers to an unknown OTU")
        label = names[node.get("otu")] if node.get("otu") else node.get("label")
        if children[name] and label == name:
            label = None  # an id is neither a taxon nor support
        metas = (*node.findall("meta"), *edge.findall("meta"))
        return Details(label, edge.get("length"), [_value(m) for m in metas if m.get("property")])

    newick = tree_to_newick(tops[0], children.__getitem__, describe, 0)
    if len(written) != len(nodes):
        raise ValueError("some of its nodes are not connected to the root")
    return "[&R]" + newick if marked else newick


def _value(meta: Element) -> Value:
    kind = re.split("[:#/]", meta.get("property", ""))[-1] or "unknown"
    text = meta.get("content", meta.text or "").strip()
    is_support = bool(_SUPPORT.fullmatch(kind[:100])) and may_be_support(kind) and "." not in kind
    return Value(kind, text, is_support and any(map(str.isdigit, text)))
