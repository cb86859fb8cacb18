"""Names as Newick spells them."""

from __future__ import annotations

import re
from string import ascii_letters, digits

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
