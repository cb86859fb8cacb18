"""The tokens of Newick: blanks, comments, labels and lengths."""

from __future__ import annotations

import re

from cladeweave._read.formats import faults
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.label_table import LabelTable
from cladeweave._read.formats.unusual_lengths import unusual_length

END, PLAIN, BLANK, PUNCTUATION, CONTROL = -1, 0, 1, 2, 3
MAX_LABEL_BYTES = faults.MAX_LABEL_BYTES  # a C integer here

_KINDS = bytes(
    BLANK if byte in b" \t\n\v\f" else PUNCTUATION if byte in b"()[]:;," else
    CONTROL if byte < 32 else PLAIN
    for byte in range(256)
)  # fmt: skip
# NCBI writes a disputed genus as [Clostridium] difficile, which Newick would take for a comment.
_BRACKETED_GENUS = re.compile(rb"\[[A-Z][a-z]+\](?=_| [a-z]{3})")
WORD_GOES_ON = re.compile(rb"""(?:\[[^\0\[\]&]*\])++([^\0- ()\[\]:;,='"]+)""")
_TAG = re.compile(rb" ?(?:\{\w{1,100}\}|[#$][0-9]{1,9})(?=\s*[,):])")  # after a quoted name


class Scanner:
    """Reads UTF-8 text whose lines end in a line feed."""

    def __init__(self, source: bytes) -> None:
        self.source = source
        self.text = source
        self.kind = _KINDS
        self.at = 0
        self.comments: list[bytes] | None = None  # a list collects those that are passed
        self.first_wrapped_label = -1

    def peek(self) -> int:
        """Pass blanks and comments, and return the next byte or END."""
        while self.at < len(self.text):
            byte = self.text[self.at]
            if self.kind[byte] == BLANK:
                self.at += 1
            elif byte == ord("[") and not self._at_bracketed_genus():
                self._pass_comment()
            else:
                return byte
        return END

    def starts_label(self, byte: int) -> bool:
        return byte != END and (self.kind[byte] != PUNCTUATION or byte == ord("["))

    def _at_bracketed_genus(self) -> bool:
        if self.at + 1 < len(self.text) and ord("A") <= self.text[self.at + 1] <= ord("Z"):
            return _BRACKETED_GENUS.match(self.source, self.at) is not None
        return False

    def _pass_comment(self) -> None:
        opening, depth = self.at, 0
        at = opening
        while at < len(self.text):
            if self.text[at] == ord("["):
                depth += 1
            elif self.text[at] == ord('"') and self.text[at - 1] == ord("="):
                at = self._end_of_quoted_value(opening, at)
            elif self.text[at] == ord("]"):
                depth -= 1
                if depth == 0:
                    self.at = at + 1
                    if self.comments is not None:
                        self.comments.append(self.source[opening + 1 : at])
                    return
            at += 1
        raise TextFault(opening, "a comment opened by '[' is never closed. Add the missing ']'.")

    def _end_of_quoted_value(self, opening: int, quote: int) -> int:
        """An annotation such as [&name="a]b"] may hold brackets."""
        if self.text[opening + 1] == ord("&"):
            for at in range(quote + 1, min(quote + MAX_LABEL_BYTES, len(self.text) - 1)):
                if self.text[at] == ord('"'):
                    return at if self.text[at + 1] in b",]" else quote
        return quote

    def pass_numbers(self) -> bool:
        """Pass the label here if it is only numbers, such as 80.5/97 or Node12."""
        at = self.at
        if (
            at + 4 < len(self.text)
            and self.text[at] in b"Nn"
            and self.text[at + 1] in b"Oo"
            and self.text[at + 2] in b"Dd"
            and self.text[at + 3] in b"Ee"
        ):
            at += 5 if self.text[at + 4] == ord("_") else 4
        low = at
        while at < len(self.text) and ord(".") <= self.text[at] <= ord("9"):
            at += 1
        if at < len(self.text) and self.kind[self.text[at]] == PUNCTUATION and at > low:
            self.at = at
            return True
        return False

    def label(self, table: LabelTable | None) -> bool:
        """Read a label into the table. False if it is blank or there is no table."""
        low = at = self.at
        if self.text[at] == ord("'") or self.text[at] == ord('"'):
            return self._quoted_label(table)
        if self.text[at] == ord("["):
            at = self.source.index(b"]", low) + 1
        high, wrapped, line_break = at, 0, 0
        while at < len(self.text):
            kind = self.kind[self.text[at]]
            if kind == PUNCTUATION:
                break
            if kind == PLAIN:
                high = at + 1
                wrapped = line_break
            elif kind == CONTROL:
                raise faults.control_character(at)
            elif self.text[at] != ord(" "):
                line_break = 1
            at += 1
        self.at = at
        if at == high and self._comment_splits_word():
            return self._label_around_comments(table, low)
        if table is None:
            return False
        if high - low > MAX_LABEL_BYTES:
            raise faults.long_label(low)
        if wrapped:
            table.append_text(self._unwrap(low, high))
        else:
            table.append(self.text, low, high)
        return True

    def _comment_splits_word(self) -> bool:
        if self.at + 1 >= len(self.text) or self.text[self.at] != ord("["):
            return False
        return self.text[self.at + 1] != ord("&") and bool(WORD_GOES_ON.match(self.source, self.at))

    def _label_around_comments(self, table: LabelTable | None, low: int) -> bool:
        """In NEXUS a comment does not end a word."""
        pieces = [self.source[low : self.at]]
        while (match := WORD_GOES_ON.match(self.source, self.at)) is not None:
            pieces.append(self.continuation(match))
            self.at = match.end()
        if table is None:
            return False
        if self.at - low > MAX_LABEL_BYTES:
            raise faults.long_label(low)
        table.append_text(" ".join(b"".join(pieces).decode().split()))
        return True

    def continuation(self, match: re.Match[bytes]) -> bytes:
        """What a match of `WORD_GOES_ON` adds to a word, of which a bracketed genus is part."""
        return match[0] if _BRACKETED_GENUS.match(self.source, match.start()) else match[1]

    def _unwrap(self, low: int, high: int) -> str:
        """Some programs break lines at a fixed width, even inside a name."""
        label = self.source[low:high].decode()
        if "\n" in label and self.first_wrapped_label < 0:
            self.first_wrapped_label = low
        return " ".join(label.replace("\n", "").split())

    def _quoted_label(self, table: LabelTable | None) -> bool:
        low, quote = self.at, self.text[self.at]
        at, doubled, visible, structure = low + 1, 0, 0, 0
        tag = None
        while True:
            if at >= len(self.text) or self.text[at] == ord("\n"):
                raise faults.open_quote(low)
            if self.kind[self.text[at]] == CONTROL:
                raise faults.control_character(at)
            if at - low > MAX_LABEL_BYTES and table is not None:
                raise faults.long_label(low)
            if self.text[at] == quote:
                if at + 1 < len(self.text) and self.text[at + 1] == quote:
                    doubled = 1
                    at += 1
                elif (
                    self._closes_label(at + 1)
                    or (tag := _TAG.match(self.source, at + 1)) is not None
                ):
                    break
                elif structure:
                    # An undoubled apostrophe is forgiven only where it cannot hide structure.
                    raise faults.open_quote(low)
            visible += self.kind[self.text[at]] != BLANK
            if self.text[at] in b"(),;:":
                structure = 1
            at += 1
        self.at = at + 1 if tag is None else tag.end()
        if table is None or not visible:
            return False
        if doubled or tag is not None:
            mark, after = chr(quote), self.source[at + 1 : self.at].decode()
            table.append_text(self.source[low + 1 : at].decode().replace(2 * mark, mark) + after)
        else:
            table.append(self.text, low + 1, at)
        return True

    def _closes_label(self, at: int) -> bool:
        while at < len(self.text) and self.text[at] == ord(" "):
            at += 1
        return at >= len(self.text) or self.kind[self.text[at]] != PLAIN

    def pass_length(self) -> int:
        """Pass a branch length, which may be absent, and return where it begins."""
        self.peek()
        low = at = self.at
        digits = points = others = 0
        while at < len(self.text) and self.kind[self.text[at]] != PUNCTUATION:
            if ord("0") <= self.text[at] <= ord("9"):
                digits += 1
            elif self.text[at] == ord("."):
                points += 1
            else:
                others += 1
            at += 1
        self.at = at
        if others or points > 1 or (points and not digits):
            self.length_from(low)
        return low

    def length_from(self, low: int) -> float:
        """The value of the length just passed, or NaN if it is absent."""
        digits, scale, step = 0.0, 1.0, 1.0
        at = low
        while at < self.at:
            if ord("0") <= self.text[at] <= ord("9"):
                digits = 10 * digits + (self.text[at] - ord("0"))
                scale *= step
            elif self.text[at] == ord(".") and step == 1:
                step = 10.0
            else:
                break
            at += 1
        # Both numbers are exact, so the quotient is rounded just as `float` would round it.
        if at == self.at and at - low > (1 if step > 1 else 0) and digits < 9e15 and scale < 1e22:
            return digits / scale
        token = self.source[low : self.at]
        try:
            return float(token)
        except ValueError:
            return unusual_length(token.decode().strip(), low)
