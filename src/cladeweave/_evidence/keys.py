"""Keys that name a clade by its species alone, so that they are the same in any run."""

from __future__ import annotations

from array import array
from hashlib import blake2b

from cladeweave._prepare.names.spelling import fold
from cladeweave._trees.arrays import Ints
from cladeweave._trees.codes import clade_codes
from cladeweave._trees.forest import Forest


def clade_keys(tree: Forest, names: list[str], exact: bool) -> Ints:
    """For each node, the sum of the hashes of its species' names."""
    keys = (key.encode(errors="backslashreplace") for key in (names if exact else fold(names)))
    digests = (blake2b(key, digest_size=8).digest() for key in keys)
    return clade_codes(tree, array("q", (int.from_bytes(d, "little") >> 2 for d in digests)))
