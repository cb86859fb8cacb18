"""The kinds of column that several tables have."""

from __future__ import annotations

from cladeweave._evidence.clade_trees import CladeTrees
from cladeweave._evidence.evidence import Evidence
from cladeweave._evidence.survey import CladeIndex
from cladeweave._output.results.columns import (
    Column,
    Counts,
    Vocabulary,
    Words,
    cut_lists,
    numbers_at,
)
from cladeweave._trees import profile
from cladeweave._trees.arrays import Ints, gather

Table = dict[str, Column]


def votes_at(votes: profile.Counts, rows: Ints) -> Column:
    return numbers_at(votes, rows, 12) if votes.typecode == "d" else Counts(gather(votes, rows))


class Cells:
    """Shares the names of species and trees among all tables, which encode them only once."""

    def __init__(self, evidence: Evidence) -> None:
        self.names, self.tree_ids = Vocabulary(evidence.names), Vocabulary(evidence.tree_ids)

    def species(self, species: Ints) -> Column:
        return Words(species, self.names)

    def trees(self, side: CladeTrees, nodes: Ints) -> Column:
        first, counts = gather(side.start, nodes), gather(side.counts, nodes)
        return cut_lists(first, counts, side.limit, side.trees, self.tree_ids)

    def spans(self, index: CladeIndex, nodes: Ints) -> Table:
        return {
            "size": Counts(gather(index.size, nodes)),
            "species_1": self.species(gather(index.first, nodes)),
            "species_2": self.species(gather(index.last, nodes)),
        }
