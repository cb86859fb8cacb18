"""The species that the setting `outgroup` names."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from cladeweave._base.errors import suggestion
from cladeweave._base.remarks import Log
from cladeweave._prepare.names.renaming import Renamer
from cladeweave._trees import arrays


class Outgroup:
    """`choices` has for each species the first of the `alternatives` that names it, or -1."""

    def __init__(
        self,
        setting: str | None,
        names: list[str],
        renamer: Renamer,
        members_of: Callable[[str], list[int]] | None = None,
    ) -> None:
        """`members_of` gives the species of a higher taxon."""
        self.members_of = members_of or (lambda taxon: [])
        self.alternatives = (setting or "").split(",")
        self.choices = arrays.ints(len(names), -1)
        self.problems = Log()
        if setting:
            self._look_up_all(setting, names, renamer)

    def _look_up_all(self, setting: str, names: list[str], renamer: Renamer) -> None:
        by_key = defaultdict(list)
        for species, key in enumerate(renamer.keys(names)):
            by_key[key].append(species)

        def look_up(text: str) -> list[int]:
            forms = renamer.apply_synonyms([text, renamer.extract(text) or text])
            found = next((by_key[key] for key in renamer.keys(forms) if key in by_key), [])
            return [species for species in found if names[species] == text] or found

        # A name may itself hold a comma or a plus sign.
        if renamer.keys([setting])[0] in by_key:
            self.alternatives = [setting]
        for choice, group in enumerate(self.alternatives):
            is_one_name = renamer.keys([group.strip()])[0] in by_key
            for member in filter(
                None, map(str.strip, [group] if is_one_name else group.split("+"))
            ):
                found = look_up(member) or self.members_of(member)
                if not found:
                    self.problems.warn(
                        "outgroup names {name:quoted}, which is in no tree.{suggestion}",
                        name=member,
                        suggestion=suggestion(member, names[:100_000]),
                    )
                for species in found:
                    if self.choices[species] < 0:
                        self.choices[species] = choice
