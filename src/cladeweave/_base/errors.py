"""The exceptions that users can meet."""

from __future__ import annotations

from collections.abc import Iterable


class CladeweaveError(Exception):
    """Base of all errors raised on purpose; the message is meant for the user."""

    _exit_code = 2


class InputError(CladeweaveError, ValueError):
    """A file, tree, table or setting cannot be used. The message says where and what to do."""


class VerificationError(CladeweaveError):
    """A result failed its independent check, which is a bug in cladeweave."""

    _exit_code = 3

    def __init__(self, what: str) -> None:
        super().__init__(
            f"internal check failed: {what}. This is a bug in cladeweave, not in your trees, and "
            "no result was written. Please report it with the input that caused it."
        )


def suggestion(wrong: str, choices: Iterable[str]) -> str:
    """' Did you mean ...?' for the nearest choice, or nothing if none is near."""
    from difflib import get_close_matches

    nearest = get_close_matches(wrong, list(choices), n=1, cutoff=0.5)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""


class NoLengthsError(InputError):
    """No tree has lengths that a fit can use."""
