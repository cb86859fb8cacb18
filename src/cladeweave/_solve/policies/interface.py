"""What a policy is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from cladeweave._base.policies import Policy
from cladeweave._trees.arrays import Ints
from cladeweave._trees.components import Components
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile

if TYPE_CHECKING:
    from cladeweave._quartets.gene_votes import GeneVotes
    from cladeweave._quartets.support import QuartetSupport
    from cladeweave._solve.lengths.result import Lengths


class Options(NamedTuple):
    """The settings of these names, which bear on solving."""

    clade_weights: str = "none"
    quartet_weights: str = "balanced"


class Choice(NamedTuple):
    kept: Forest
    """Compatible trees that hold every species. The result is built from them."""
    warnings: tuple[str, ...] = ()
    facts: tuple[str, ...] = ()
    """What was done, as keys of the policy's `methods`."""


class Division(NamedTuple):
    """The work of `choose` on one large component, in steps that separate jobs can do."""

    part_count: Callable[[Profile], int]
    """From the trees alone. With fewer than two, the component is not divided."""
    begin: Callable[[Profile, Options], Any]
    solve_part: Callable[[Any, int, int], Any]
    """From what was begun, the part's number and the number of parts."""
    finish: Callable[[Profile, Options, Any, list[Any]], Choice]
    """From what was begun and the parts, exactly what `choose` gives."""


class Procedures(NamedTuple):
    """A policy's module holds one of these, as `PROCEDURES`."""

    choose: Callable[[Profile, Options], Choice]
    """Settles one incompatible component, whose trees are in order of rank."""
    methods: Mapping[str, str]
    """The sentence that a methods text has for each fact, in the order of the text."""
    order: Callable[[Profile, Options], tuple[Ints, Choice]] | None = None
    """For nested taxa, unless rank decides: all the clades of `Choice.kept`, the winners first."""
    support: Callable[[Profile, Components, Forest], QuartetSupport] | None = None
    """The policy's own measures of support for the edges of a tree."""
    score: Callable[[Profile, Components, Forest], float] | None = None
    """The value of its objective for a tree, from 0 to 1."""
    votes: Callable[[Profile, Components, Forest, QuartetSupport], GeneVotes] | None = None
    """What each tree says of the edges in doubt."""
    lengths: Callable[[str, Profile, Components, Forest], Lengths] | None = None
    """Those of a kind in `Policy.own_lengths`."""
    root_is_arbitrary: Callable[[Profile, Components], bool] | None = None
    division: Division | None = None


def procedures(policy: Policy) -> Procedures:
    """A policy's module is loaded only when it is needed."""
    found: Procedures = import_module(f"{__package__}.{policy.module}").PROCEDURES
    return found
