"""The prepared input: what every later stage starts from."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.reference import Reference
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._read.catalog import Catalog
from cladeweave._trees.arrays import Ints
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile


class SpeciesList(NamedTuple):
    is_listed: Ints
    """1 for each name that the result is to have."""
    relatives: Taxonomy | None
    """All species by the genus in their name, and by the ranks of the list and the taxonomy."""


class Collection(NamedTuple):
    trees: Profile
    components: Components
    catalog: Catalog
    settings: Settings
    taxonomy: Taxonomy | None
    warnings: list[str]
    notes: list[str]
    name_notes: list[tuple[str, str, str]]
    """Label, species, and how they are related."""
    reference: Reference | None
    nested: bool
    """Whether higher taxa have a part. Until they are merged, the trees are then semi-labelled."""
    listed: SpeciesList | None = None

    @property
    def forest(self) -> Forest:
        return self.trees.forest

    @property
    def names(self) -> list[str]:
        return self.trees.names
