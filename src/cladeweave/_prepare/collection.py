"""The prepared input: what every later stage starts from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from cladeweave._base.remarks import Remark, sentences
from cladeweave._base.settings.declarations import Settings
from cladeweave._prepare.automatic import Chosen
from cladeweave._prepare.backbone import Backbone
from cladeweave._prepare.diagnosis import Diagnosis
from cladeweave._prepare.reference import Reference
from cladeweave._prepare.taxonomy.tree import Taxonomy
from cladeweave._read.catalog import Catalog
from cladeweave._trees.arrays import Ints, Reals
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import NO_REALS, Profile


class SpeciesList(NamedTuple):
    is_listed: Ints
    """1 for each name that the result is to have."""
    relatives: Taxonomy | None
    """All species by the genus in their name, and by the ranks of the list and the taxonomy."""
    inexact: frozenset[str] = frozenset()
    """The listed names whose species the trees have, under a longer or shorter name."""
    beside: dict[str, str] = {}  # noqa: RUF012
    """For some names that no tree has, the species or genus that places them."""


class Outlier(NamedTuple):
    tree: int
    """Its number as read."""
    species: tuple[str, ...]
    """Those on the branch; none if the whole tree is the outlier."""
    reason: str
    score: float
    length: float | None = None
    """That of the branch."""
    labels: tuple[str, ...] = ()
    """What the file calls each of those tips."""
    other_trees: tuple[str, ...] = ()
    """For a misplaced tip, the ids of those in its witness, and of all others that have it."""
    is_dropped: bool = False


class Screening(NamedTuple):
    """What is known of the single trees, and what the filters took out."""

    dropped: Sequence[Outlier] = ()
    unscreened: Profile | None = None
    """The trees in which the evidence seeks outliers, if shaping has changed them since."""
    written: Profile | None = None
    """Those trees with their labels in place of species, if any differs."""
    misplaced: Sequence[Outlier] = ()
    """Known only once the trees are solved."""
    mean_support: Reals = NO_REALS
    """Of each tree as read."""
    root_to_tip_variance: Reals = NO_REALS
    """Of each prepared tree."""
    excluded_species: tuple[str, ...] = ()
    excluded_labels: tuple[str, ...] = ()
    excluded_trees: int = 0
    dropped_trees: int = 0
    dropped_tips: int = 0
    small_trees: int = 0
    least_species: int = 0


class Collection(NamedTuple):
    trees: Profile
    components: Components
    catalog: Catalog
    settings: Settings
    """With the value that each `auto` took."""
    taxonomy: Taxonomy | None
    remarks: tuple[Remark, ...]
    name_notes: list[tuple[str, str, str]]
    """Label, species, and how they are related."""
    reference: Reference | None
    nested: bool
    """Whether higher taxa have a part. Until they are merged, the trees are then semi-labelled."""
    listed: SpeciesList | None
    screening: Screening
    groups: dict[str, str]
    """The user's group for some of the species."""
    counts: dict[str, int]
    """How often each step changed the input: see `Remarks.counts`."""
    diagnosis: Diagnosis
    chosen: dict[str, Chosen]
    backbone: Backbone | None

    @property
    def given_settings(self) -> Settings:
        return self.settings._replace(**{key: Settings._field_defaults[key] for key in self.chosen})

    @property
    def forest(self) -> Forest:
        return self.trees.forest

    @property
    def has_samples(self) -> bool:
        return 1 in self.trees.is_sampled

    @property
    def names(self) -> list[str]:
        return self.trees.names

    @property
    def warnings(self) -> list[str]:
        return sentences(self.remarks, "warning")

    @property
    def notes(self) -> list[str]:
        return sentences(self.remarks, "note")
