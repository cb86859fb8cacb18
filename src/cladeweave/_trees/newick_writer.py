"""Names and flat trees as Newick text."""

from __future__ import annotations

import re
from collections.abc import Callable
from io import StringIO
from string import ascii_letters, digits

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Reals
from cladeweave._trees.forest import Forest
from cladeweave._trees.sentinels import NO_PARENT, NO_SPECIES

# Names as Newick spells them.


# Newick's own punctuation, and what DendroPy or FigTree take for punctuation.
_NEEDS_QUOTES = re.compile(r"""[()\[\]{}':;,="\\]|^#|[^\S ]""")
_PLAIN = (ascii_letters + digits + ".-|/").encode()


def quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def newick_label(name: str, exact: bool) -> str:
    """As the user's alignment has it. With `exact`, a space and an underscore are both quoted."""
    if exact:
        return quoted(name) if " " in name or "_" in name or _NEEDS_QUOTES.search(name) else name
    if _NEEDS_QUOTES.search(name):
        # A bare apostrophe is common in unquoted names, whose underscores stand for spaces.
        is_bare = not _NEEDS_QUOTES.search(name.replace("'", ""))
        return quoted(name.replace("_", " ") if is_bare else name)
    return name.replace(" ", "_")


def newick_labels(names: list[str], exact: bool) -> list[str]:
    """Large trees mostly have names that all stay as they are, which one scan can tell."""
    odd = (
        "".join(names)
        .encode("ascii", "replace")
        .translate(None, _PLAIN if exact else _PLAIN + b"_")
    )
    return [newick_label(name, exact) for name in names] if odd else names


# Flat trees to Newick text.


def write_trees(
    forest: Forest,
    names: list[str],
    exact: bool,
    after_clade: Callable[[int], str] | None = None,
    lengths: Reals | None = None,
) -> str:
    """One tree a line. `after_clade(node)` gives the text that follows a closing bracket.

    `lengths` may be empty. Those of roots, and those that are NaN, are not written.
    """
    return write_labelled(forest, newick_labels(names, exact), after_clade, lengths)


def write_labelled(
    forest: Forest,
    labels: list[str],
    after_clade: Callable[[int], str] | None,
    lengths: Reals | None,
) -> str:
    """As `write_trees`, with names that Newick can take as they are."""
    start, parent = arrays.view(forest.start), arrays.view(forest.parent)
    species = arrays.view(forest.species)
    length = arrays.real_view(lengths or arrays.reals(0, 0))
    text = StringIO()
    write = text.write
    for tree in range(forest.tree_count):
        end = start[tree + 1]
        if end - start[tree] == 1:
            write(f"({labels[species[end - 1]]});\n")
            continue
        for node in range(start[tree], end):
            if species[node] == NO_SPECIES:
                write("(")
                continue
            write(labels[species[node]])
            if len(length):
                write(_length_text(length[node]))
            stays_open = parent[node + 1] if node + 1 < end else -1
            closing = parent[node]
            while closing != stays_open:
                write(")")
                if after_clade is not None:
                    write(after_clade(closing))
                if len(length) and parent[closing] != NO_PARENT:
                    write(_length_text(length[closing]))
                closing = parent[closing]
            write("," if stays_open >= 0 else ";\n")
    return text.getvalue()


def _length_text(length: float) -> str:
    """Fourteen digits hide the error of sums such as 0.1 + 0.2."""
    return f":{length:.14g}" if length == length else ""
