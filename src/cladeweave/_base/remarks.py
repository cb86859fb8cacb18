"""What preparing the input has to tell the user."""

from __future__ import annotations

from collections import Counter, defaultdict


class Remarks:
    def __init__(self) -> None:
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.names: list[tuple[str, str, str]] = []
        """Label, species, and how they are related."""
        self.actions: dict[int, list[str]] = defaultdict(list)
        """What was done to each tree, by its number as read."""
        self.counts = Counter[str]()
        """For the methods text: burnin, families, pruned, short_edges and weak_edges."""
