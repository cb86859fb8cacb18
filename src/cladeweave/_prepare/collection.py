"""The prepared input: what every later stage starts from."""

from __future__ import annotations

from typing import NamedTuple

from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.reference import Reference
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._read.catalog import Catalog
from cladeweave._trees.arrays import Reals
from cladeweave._trees.components import Components
from cladeweave._trees.edge_values import EdgeValues
from cladeweave._trees.forest import Forest
from cladeweave._trees.gene_trees import Roots, Samples


class Collection(NamedTuple):
    forest: Forest
    names: list[str]
    """The species of the trees by first appearance, then those that only the taxonomy has."""
    components: Components
    catalog: Catalog
    settings: Settings
    weights: Reals | None
    edges: EdgeValues
    roots: Roots
    samples: Samples | None
    taxonomy: Taxonomy | None
    warnings: list[str]
    notes: list[str]
    name_notes: list[tuple[str, str, str]]
    """Label, species, and how they are related."""
    reference: Reference | None
    nested: bool
    """Whether higher taxa have a part. Until they are merged, the trees are then semi-labelled."""
