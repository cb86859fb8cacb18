"""What a run has to tell the user. It is kept as facts, and put into sentences last."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from cladeweave._base.wording import worded

Level = Literal["warning", "note"]
Topic = Literal["tree", "verdict", "input", "names"]
"""What a warning puts in doubt, the gravest first. One about `names` lists them in its facts."""


class Remark(NamedTuple):
    level: Level
    template: str
    """Our own words, never the user's. `wording.worded` fills it in."""
    facts: dict[str, Any]
    about: Topic = "input"

    def __str__(self) -> str:
        return worded(self.template, self.facts)


class Log(list[Remark]):
    """The remarks of a run, in the order in which they were made."""

    def warn(self, template: str, /, about: Topic = "input", **facts: Any) -> None:
        self.append(Remark("warning", template, facts, about))

    def note(self, template: str, /, **facts: Any) -> None:
        self.append(Remark("note", template, facts))


def sentences(remarks: Iterable[Remark], level: Level) -> list[str]:
    return [str(remark) for remark in remarks if remark.level == level]


class Remarks:
    def __init__(self) -> None:
        self.log = Log()
        self.names: list[tuple[str, str, str]] = []
        """Label, species, and how they are related."""
        self.actions: dict[int, list[str]] = defaultdict(list)
        """What was done to each tree, by its number as read."""
        self.counts = Counter[str]()
        """How often each step of the methods text had an effect."""
