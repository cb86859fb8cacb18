"""What can be wrong with Newick text, and the remedies."""

from __future__ import annotations

MAX_LABEL_BYTES = 10_000

CUT_OFF = (
    "the text ends inside the tree, with brackets still open. The file seems cut off: restore the "
    "rest or remove this tree."
)
UNEXPECTED = {
    "(": "a comma, or the semicolon that ends the previous tree, is missing before this '('. Add "
    "it, or put single quotes around a name that holds brackets.",
    ")": "the brackets are unbalanced: this ')' closes nothing. Remove it or add the missing '('.",
    ",": "the brackets are unbalanced: this comma stands outside them all. Add the missing '(' or "
    "end the previous tree with a semicolon.",
    ";": "the brackets are unbalanced: the tree ends here with a '(' still open. Add the missing "
    "')', or put single quotes around a name that holds a semicolon.",
    ":": "a node has a second colon. Remove it, or put single quotes around a name that holds one.",
    "]": "this ']' closes no comment. Remove it or add the missing '['.",
}
STRAY_TEXT = (
    "text stands where a comma, ')' or semicolon belongs. Add the missing one, or put single "
    "quotes around the whole name."
)


class TextFault(Exception):
    """Bad text at a byte offset; the caller knows the file and the tree."""

    def __init__(self, offset: int, problem: str) -> None:
        super().__init__(problem)
        self.offset = offset


def past_limit(limit: int, what: str) -> str:
    return f"the input passes the limit of {limit:,} {what}. Split it into smaller analyses."


def control_character(offset: int) -> TextFault:
    return TextFault(offset, "a control character stands in the tree. Export the file again.")


def long_label(offset: int) -> TextFault:
    return TextFault(
        offset, f"a label is longer than the limit of {MAX_LABEL_BYTES:,} bytes. Shorten it."
    )


def open_quote(offset: int) -> TextFault:
    return TextFault(
        offset,
        "the quote that opens this name is not closed where the name ends. Close it, and double "
        "any quote inside the name.",
    )
