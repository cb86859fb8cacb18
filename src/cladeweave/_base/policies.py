"""The values of `on_conflict`: what each needs of the input, and what it supports.

To add a policy, write its module in `_solve/policies` and register it here.
"""

from typing import NamedTuple


class Policy(NamedTuple):
    module: str
    """Below `_solve.policies`. Empty for a policy that gives no tree under conflict."""
    is_for_genes: bool = False
    """Gene trees need no roots, and a tree for them is measured by their quartets."""
    follows_rank: bool = False
    """Whether the order of the trees alone decides."""
    takes_weights: bool = False
    takes_nested_taxa: bool = False


POLICIES = {
    "vote": Policy("vote.policy", takes_weights=True, takes_nested_taxa=True),
    "ranked": Policy("ranked", follows_rank=True, takes_nested_taxa=True),
    "fail": Policy("", takes_nested_taxa=True),
    "coalescent": Policy("coalescent.policy", is_for_genes=True, takes_weights=True),
}
IN_RANK_ORDER = POLICIES["ranked"]
