"""What the input was taken for, and the value that each `auto` took, in words."""

from __future__ import annotations

from cladeweave._prepare.collection import Collection
from cladeweave._prepare.diagnosis import KINDS


def chosen_settings(collection: Collection) -> str:
    return ", ".join(f"{key}={chosen.value}" for key, chosen in collection.chosen.items())


def what_was_chosen(collection: Collection) -> str:
    """One line, for the console."""
    kind, why, *_ = collection.diagnosis
    chosen = f" Chose {chosen_settings(collection)}." if collection.chosen else ""
    return f"Took the input for {KINDS[kind]}: {why}.{chosen}"
