"""What a connectivity structure offers."""

from __future__ import annotations

from cladeweave._trees.arrays import IntVector


class Connectivity:
    """Edge e joins `tails[e]` and `heads[e]`; a negative tail marks an edge that is absent.

    `work` counts elementary steps, so that budgets and tests need no clock.
    """

    def __init__(self) -> None:
        self.moved = IntVector()
        self.piece_ends = IntVector()
        self.work = 0

    def delete(self, edges: IntVector) -> None:
        """Delete edges of one component, and list the pieces that break off in `moved`.

        Piece i ends at `piece_ends[i]`. A later piece may break off an earlier one.
        """
        raise NotImplementedError

    def delete_edges(self, edges: list[int]) -> list[list[int]]:
        """`delete` for uncompiled callers."""
        batch = IntVector()
        for edge in edges:
            batch.push(edge)
        self.delete(batch)
        moved, ends = self.moved.to_array(), self.piece_ends.to_array()
        return [moved[low:high].tolist() for low, high in zip([0, *ends], ends, strict=False)]
