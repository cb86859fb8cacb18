"""Compatibility tests and supertrees for rooted phylogenies. See docs/library.md."""

from cladeweave._base.errors import CladeweaveError, InputError, VerificationError
from cladeweave._base.version import VERSION as __version__
from cladeweave._front.api import Supertree, Trees, Verdict, check, read, supertree
from cladeweave._solve.merge.conflicts import Conflict, IncompatibleError

__all__ = [
    "CladeweaveError",
    "Conflict",
    "IncompatibleError",
    "InputError",
    "Supertree",
    "Trees",
    "Verdict",
    "VerificationError",
    "__version__",
    "check",
    "read",
    "supertree",
]
