"""The values of `on_conflict`: what each needs of the input, and what it supports.

To add a policy, write its module in `_solve/policies` and register it here.
"""

from typing import NamedTuple


class Policy(NamedTuple):
    module: str
    """Below `_solve.policies`. Empty for a policy that gives no tree under conflict."""
    needs_roots: bool = True
    """If not, missing roots are inferred, for which lengths are read too."""
    keeps_clades: bool = True
    """Whether its tree is built from input clades, and has each one that it does not contradict."""
    follows_rank: bool = False
    """Whether the order of the trees alone decides."""
    takes_weights: bool = False
    takes_nested_taxa: bool = False
    own_lengths: tuple[str, ...] = ()
    """The values of `branch_lengths` that only it can give."""


POLICIES = {
    "vote": Policy("vote.policy", takes_weights=True, takes_nested_taxa=True),
    "ranked": Policy("ranked", follows_rank=True, takes_nested_taxa=True),
    "fail": Policy("", takes_nested_taxa=True),
    "coalescent": Policy(
        "coalescent.policy",
        needs_roots=False,
        keeps_clades=False,
        takes_weights=True,
        own_lengths=("substitutions", "coalescent"),
    ),
}
VERDICT_ONLY, IN_RANK_ORDER = POLICIES["fail"], POLICIES["ranked"]
