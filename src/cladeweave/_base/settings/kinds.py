"""The kinds of value that settings take, and how each is checked."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from cladeweave._base.errors import InputError, suggestion
from cladeweave._base.settings.figure import figure_style

MOST_REPLICATES = 100_000
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Kind(NamedTuple):
    convert: Callable[[str, Any], Any]
    """From a setting's name and what was given to its value. Raises `InputError`."""
    expected: str
    """Completes the sentence "It must be ..."."""
    schema: Mapping[str, Any]
    """JSON Schema, for where the package is not installed."""
    keyword_type: str
    placeholder: str = ""
    choices: tuple[str, ...] = ()
    file_of: str = ""
    """For the path of an input file, what it may hold: `trees`, `table`, both or `matrix`."""


def one_of(*choices: str) -> Kind:
    def convert(key: str, value: object) -> str:
        if str(value) not in choices:
            raise InputError(
                f"{key} cannot be '{value}'.{suggestion(str(value), choices)} "
                f"Use one of {', '.join(choices)}."
            )
        return str(value)

    literal = "Literal[" + ", ".join(f'"{choice}"' for choice in choices) + "]"
    expected, placeholder = f"one of {', '.join(choices)}", "{" + ",".join(choices) + "}"
    return Kind(convert, expected, {"enum": list(choices)}, literal, placeholder, choices)


def number(expected: str, placeholder: str, lowest: float, highest: float = 1e100) -> Kind:
    def convert(key: str, value: object) -> float:
        try:
            found = float(str(value).removesuffix("%" if highest == 100 else ""))
        except ValueError:
            found = lowest - 1
        if not lowest <= found <= highest:
            raise InputError(f"{key} cannot be '{value}'. Give {expected}.")
        return int(found) if found == int(found) else found

    schema = {
        "type": ["number", "string"],
        "pattern": "^[-+0-9.eE]+%?$",
        "minimum": lowest,
        **({"maximum": highest} if highest < 1e100 else {}),
    }
    return Kind(convert, expected, schema, "float | str", placeholder)


def _text(key: str, value: object) -> str:
    return str(value)


def _flag(key: str, value: object) -> bool:
    if str(value).lower() not in _TRUTH:
        raise InputError(f"{key} cannot be '{value}'. Use true or false.")
    return _TRUTH[str(value).lower()]


def _joined(key: str, value: object) -> str:
    return ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)


def _pattern(key: str, value: object) -> str:
    try:
        groups = re.compile(str(value)).groups
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(
            f"{key} '{value}' is not a regular expression: {error}. Correct it."
        ) from None
    if not groups:
        raise InputError(
            f"{key} '{value}' has no group. Put round brackets around the part that is "
            "the species name, as in '^([^_]+_[^_]+)'."
        )
    return str(value)


def _code_page(key: str, value: object) -> str:
    try:
        b"(".decode(str(value), "ignore")
    except (LookupError, ValueError):
        raise InputError(
            f"{key} '{value}' is unknown. Use a name such as cp1252, mac_roman or shift_jis."
        ) from None
    return str(value)


def _count_or_share(key: str, value: object) -> int | str:
    """A count, or a percentage with its sign."""
    text = str(value).strip()
    if re.fullmatch(r"[0-9]{1,15}", text):
        return int(text)
    if (share := re.fullmatch(r"(100|[0-9]{1,2}(?:\.[0-9]{1,9})?) ?%", text)) and (
        share[1] != "100" or key != "burnin"
    ):
        return f"{share[1]}%"
    raise InputError(
        f"{key} cannot be '{value}'. Give a count, such as 1000, or a share below 100% with its "
        "sign, such as 25%."
    )


def _count(key: str, value: object) -> int:
    if not re.fullmatch(r"[0-9]{1,15}", str(value).strip()):
        raise InputError(f"{key} cannot be '{value}'. Give a whole number of 0 or more.")
    return int(str(value))


def _replicates(key: str, value: object) -> int:
    if (count := _count(key, value)) > MOST_REPLICATES:
        raise InputError(
            f"{key} cannot be {count:,}. Give at most {MOST_REPLICATES:,}; for more, run again "
            "with another seed."
        )
    return count


def _threshold(key: str, value: object) -> float:
    """Other programs take a share here, and nobody means a percentage so low."""
    found: float = PERCENTAGE.convert(key, value)
    if 0 < found <= 1:
        raise InputError(
            f"{key} cannot be '{value}', since it is a percentage. For a share of {found:g}, "
            f"give {100 * found:g}."
        )
    return found


def _figure(key: str, value: object) -> str:
    text = ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    figure_style(text)
    return text


def _as_given(key: str, value: object) -> object:
    return value


_STRING = {"type": "string"}
_STRINGS = {"type": ["string", "array"], "items": _STRING}
_PATH = "str | PathLike[str]"
_BOOLEAN = {
    "type": ["boolean", "string"],
    "pattern": "^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|1|0)$",
}

FLAG = Kind(_flag, "true or false", _BOOLEAN, "bool | str")
PERCENTAGE = number("a percentage from 0 to 100", "PERCENT", 0, 100)
THRESHOLD = PERCENTAGE._replace(convert=_threshold)
SCALE = number("a number above 0, such as 1000", "NUMBER", 1e-9)
_LENGTH = number("a length of 0 or more, or never", "LENGTH", 0)
LENGTH = _LENGTH._replace(
    convert=lambda key, value: value if value == "never" else _LENGTH.convert(key, value),
    schema={**_LENGTH.schema, "pattern": "^([-+0-9.eE]+|never)$"},
)
_NUMBER_OR_TEXT = {"type": ["integer", "string"]}
FIELD = Kind(_text, "a position from 1, or a name", _NUMBER_OR_TEXT, "int | str", "FIELD")
COUNT_OR_SHARE = Kind(
    _count_or_share, "a count, or a share such as 25%", _NUMBER_OR_TEXT, "int | str", "N"
)
COUNT = Kind(_count, "a whole number of 0 or more", _NUMBER_OR_TEXT, "int | str", "N")
REPLICATES = Kind(
    _replicates, f"a whole number from 0 to {MOST_REPLICATES:,}",
    {**_NUMBER_OR_TEXT, "maximum": MOST_REPLICATES}, "int | str", "N",
)  # fmt: skip
COLUMNS = Kind(
    _joined,
    "titles or positions of columns, as in family,genus,3",
    {**_STRINGS, "items": _NUMBER_OR_TEXT},
    "str | Sequence[str | int]",
    "A,B",
)
SPECIES = Kind(_joined, "species names, as in A+B,C", _STRINGS, "str | Sequence[str]", "A+B,C")
PATTERN = Kind(_pattern, "a regular expression with a group", _STRING, "str", "REGEX")
CODE_PAGE = Kind(_code_page, "the name of a code page, such as cp1252", _STRING, "str", "NAME")
FIGURE = Kind(
    _figure, "words such as cladogram,pies=none", _STRINGS, "str | Sequence[str]", "WORDS"
)
FOLDER = Kind(_text, "the path of a folder", _STRING, _PATH, "DIR")
# The library also takes a data frame, a dict or a list.
TABLE = Kind(_as_given, "the path of a table", _STRING, "object", "TABLE", file_of="table")
# The library also takes text, an open file or a Bio.Phylo tree.
TREE = Kind(_as_given, "the path of a tree", _STRING, "object", "TREE", file_of="trees")
TAXONOMY = Kind(
    _as_given, "the path of a tree, table or dump", _STRING, "object", "FILE", (), "trees or table"
)
MATRIX = Kind(_as_given, "the path of a matrix", _STRING, "object", "FILE", (), "matrix")
# The library also takes the names themselves.
SPECIES_LIST = Kind(
    _as_given, "the path of a list or table", _STRING, "object", "FILE", (), "table"
)
NAMES = Kind(_as_given, "names, or the path of a list", _STRINGS, "object", "LIST", (), "table")
TREES = Kind(
    _as_given,
    "a file, folder, glob or list of them",
    {**_STRINGS, "items": {**_STRING, "minLength": 1}, "minItems": 1, "minLength": 1},
    "object",
    file_of="trees",
)
