"""What a policy is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from cladeweave._base.policies import Policy
from cladeweave._base.remarks import Remark
from cladeweave._trees.arrays import Ints
from cladeweave._trees.forest import Forest
from cladeweave._trees.profile import Profile


class Options(NamedTuple):
    """The settings of these names, which bear on solving."""

    on_conflict: str = "ranked"
    clade_weights: str = "none"
    quartet_weights: str = "balanced"


class Account(NamedTuple):
    """What a policy says of its tree. The defaults are true of compatible trees."""

    steps: tuple[str, ...] = ()
    """What was done, as keys of the policy's `methods`."""
    remarks: tuple[Remark, ...] = ()
    keeps_clades: bool = True
    """The guarantee that the tree is built from input clades, and has each one that it does not
    contradict. The evidence checks it."""
    rule: str = ""
    """A word for what chose the clades that the input leaves open, unless that is BUILD."""


def combined(accounts: Iterable[Account]) -> Account:
    """That of several components, whatever their order."""
    steps, remarks, guarantees, rules = zip(Account(), *accounts, strict=True)
    distinct = {str(remark): remark for own in remarks for remark in own}
    ordered = tuple(distinct[sentence] for sentence in sorted(distinct))
    return Account(tuple(sorted(set().union(*steps))), ordered, all(guarantees), max(rules))


class Choice(NamedTuple):
    kept: Forest
    """Compatible trees that hold every species. The result is built from them."""
    account: Account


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
    """The sentence that a methods text has for each step, in the order of the text."""
    order: Callable[[Profile, Options], tuple[Ints, Choice]] | None = None
    """For a policy that keeps clades: all the clades of `Choice.kept`, the winners first."""
    division: Division | None = None
    constrained: Callable[[Profile, Options, Forest, Forest], Forest] | None = None
    """For a policy that searches: from a component's tree, one that displays a backbone."""


def procedures(policy: Policy) -> Procedures:
    """A policy's module is loaded only when it is needed."""
    found: Procedures = import_module(f"{__package__}.{policy.module}").PROCEDURES
    return found
