"""The values of `on_conflict` that give a tree, behind one interface."""

from importlib import import_module

from cladeweave._solve.policies.interface import Policy


def policy_named(name: str) -> Policy:
    """A policy is the function `choose` of the module with its name, loaded only under conflict."""
    module = name if name == "ranked" else f"{name}.policy"
    policy: Policy = import_module(f"{__name__}.{module}").choose
    return policy
