"""The keyword arguments of the library, for type checkers and editors.

Written by tools/derive_settings.py from src/cladeweave/_base/settings/declarations.py.
"""

from collections.abc import Sequence
from typing import Literal, TypedDict


class Keywords(TypedDict, total=False):
    on_conflict: Literal["auto", "vote", "ranked", "fail", "coalescent"] | None
    outgroup: str | Sequence[str] | None
    unrooted: Literal["auto", "error", "skip", "midpoint", "as_written", "infer"] | None
    min_support: float | str | None
    label_pattern: str | None
    synonyms: object
    exact_names: bool | str | None
    duplicates: Literal["error", "prune", "paralogs", "individuals"] | None
    taxonomy: object
    weights: object
    encoding: str | None
    clade_weights: Literal["auto", "none", "support", "length"] | None
    ignore_roots: bool | str | None
    support_field: int | str | None
    support_max: float | str | None
    min_length: float | str | None
    burnin: int | str | None
    nested_taxa: bool | str | None
    taxonomy_species: Literal["all", "used"] | None
    characters: object
    branch_lengths: Literal["none", "ages", "distances", "substitutions", "coalescent"] | None
    reference: object
    placement: Literal["auto", "highest", "together", "lowest"] | None
    species_list: object
    resolutions: int | str | None
    seed: int | str | None
    quartet_weights: Literal["balanced", "equal"] | None
    collapse_below: float | str | None
    exclude: object
    min_species: int | str | None
    outliers: Literal["report", "drop"] | None
    synonym_columns: str | Sequence[str | int] | None
    taxonomy_columns: str | Sequence[str | int] | None
    figure: str | Sequence[str] | None
    groups: object
    backbone: object
    sources: Literal["auto", "trees", "files"] | None
    bootstrap: int | str | None
