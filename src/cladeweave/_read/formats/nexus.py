"""NEXUS (Maddison, Swofford & Maddison 1997), and the near-NEXUS that programs really save."""

from __future__ import annotations

import re

from cladeweave._base.errors import InputError
from cladeweave._base.remarks import Remark
from cladeweave._base.wording import excerpt
from cladeweave._read.files.decoding import NoTreesError
from cladeweave._read.formats.document import UNMARKED, UNROOTED, Document
from cladeweave._read.formats.faults import TextFault
from cladeweave._read.formats.newick import NewickParser
from cladeweave._read.formats.nexus_taxa import TaxaBlock, Translator, read_translation
from cladeweave._read.formats.nexus_tokens import (
    Word,
    is_mark,
    is_number,
    name_key,
    next_token,
    options,
    rest_of_command,
)

_TREE_AHEAD = re.compile(rb"[^;]{0,2000}?=\s*(?:\[[^\]]*\]\s*)*\(")
_GENERATION = re.compile(r"(?i)(?:gen|rep|state)[._]([0-9]{1,18})(?:\.\{\d+\})?")  # MrBayes, BEAST
_LATE_WEIGHT = re.compile(rb"(?i)\[&W [^\]]*\]\s*;")
_BLOCKS_WITH_TAXA = ("taxa", "data", "characters", "unaligned", "distances")
_TREE_COMMANDS = ("tree", "utree", "tree*", "utree*")


class NexusReader:
    def __init__(self, document: Document, parser: NewickParser) -> None:
        self.document, self.parser, self.scanner = document, parser, document.scanner
        self.block = ""
        self.taxa_blocks: list[TaxaBlock] = []  # since the last #NEXUS
        self.open_taxa: TaxaBlock | None = None
        self.link: str | None = None
        self.translation: dict[str, str] = {}
        self.has_matrix, self.last_name = False, ""
        self.first_leaf, self.first_tree = parser.labels.count(), 0

    def read(self) -> None:
        while (token := next_token(self.scanner)) is not None:
            if not is_mark(token, ";"):
                self._command(token.lower())
            if self.block == "trees":
                self.document.read_marks()  # for a weight that stands before TREE
        self._end_file()
        if not self.document.marks:
            seems = "a NEXUS alignment" if self.has_matrix else "NEXUS without a tree"
            raise NoTreesError(self.document.path, f"seems to be {seems}")

    def _command(self, word: str) -> None:
        if word == "#nexus":
            self._end_file()
        elif word in ("begin", "end", "endblock"):
            self._begin((next_token(self.scanner) or "").lower() if word == "begin" else "")
        elif word in _TREE_COMMANDS and self._holds_trees():
            self._tree(UNROOTED if word.startswith("u") else UNMARKED)
        elif word == "translate" and self.block in ("trees", ""):
            self._resolve_labels()
            self.translation = read_translation(self.scanner)
        elif self.block or word in ("(", "taxlabels"):
            self._other_command(word)
        # Outside blocks, stray words such as a title line are passed one by one.

    def _end_file(self) -> None:
        """Files joined end to end share nothing."""
        if self.block == "trees":
            self._warn("the TREES block has no END. Check that the file is whole.")
        self._begin("")
        self.taxa_blocks = []

    def _begin(self, block: str) -> None:
        self._resolve_labels()
        ended = self.open_taxa
        if ended and ended.labels and (problem := ended.count_problem()):
            self._warn(
                "{problem}. Check that names with a blank in them have single quotes.",
                problem=problem,
            )
        self.last_name = ""
        self.block, self.translation, self.link, self.open_taxa = block, {}, None, None
        if block in _BLOCKS_WITH_TAXA:
            self._open_taxa(block)

    def _open_taxa(self, kind: str) -> TaxaBlock:
        self.open_taxa = TaxaBlock(self.scanner.source, kind)
        self.taxa_blocks.append(self.open_taxa)
        return self.open_taxa

    def _holds_trees(self) -> bool:
        if self.block == "trees":
            return True
        return not self.block and bool(_TREE_AHEAD.match(self.scanner.source, self.scanner.at))

    def _other_command(self, word: str) -> None:
        at = self.scanner.at
        tokens = [word, *self._rest()]
        if any(is_mark(t, "(") for t in tokens) and any(is_mark(t, ",") for t in tokens):
            if self.block in ("trees", ""):
                raise TextFault(
                    at,
                    "a tree stands outside any TREE command. Write it as 'TREE name = (...);' in a "
                    "TREES block, and end the command before it with a semicolon.",
                )
            if word in (*_TREE_COMMANDS, "network"):
                self._warn(
                    "left out each {command} of the block {block:quoted}. Only the trees of TREES "
                    "blocks are read.",
                    command=word.upper(),
                    block=self.block,
                )
        if [token.lower() for token in tokens[-2:]] == ["begin", "trees"]:
            self._describe_taxa(tokens[:-2], at)
            self._begin("trees")  # the command before lacked its semicolon
        elif word == "link" and self.block == "trees":
            self.link = options(tokens).get("taxa") or self.link
        else:
            self._describe_taxa(tokens, at)

    def _describe_taxa(self, tokens: list[str], at: int) -> None:
        word, taxa = tokens[0] if tokens else "", self.open_taxa
        if word == "taxlabels":
            taxa = taxa or self._open_taxa("taxa")
            taxa.labels = [str(name) for name in tokens[1:] if isinstance(name, Word)]
        elif taxa is None:
            return
        elif word in ("title", "blockid"):
            taxa.titles.update(map(name_key, [*tokens[1:2], " ".join(tokens[1:])]))
        elif word == "dimensions":
            given = options(tokens)
            ntax, nchar = given.get("ntax", ""), given.get("nchar", "")
            taxa.declared_taxa = int(ntax) if is_number(ntax) else 0
            taxa.declared_characters = int(nchar) if is_number(nchar) else 0
            taxa.has_new_taxa |= "newtaxa" in given
        elif word == "matrix":
            taxa.matrix_at, self.has_matrix = at, True

    def _rest(self) -> list[str]:
        tokens = rest_of_command(self.scanner)
        if next_token(self.scanner) is None and self.block in ("trees", "taxa"):
            raise TextFault(
                self.scanner.at,
                "the text ends inside a command. The file seems cut off: restore it.",
            )
        return tokens

    def _tree(self, mark: int) -> None:
        document, words = self.document, []
        while True:
            mark = document.read_marks(mark)
            at = self.scanner.at
            token = next_token(self.scanner)
            if is_mark(token, "="):
                break
            if token is None or is_mark(token, ";"):
                raise TextFault(at, "a TREE command has no '='. Write 'TREE name = (...);'.")
            words.append(token)
        mark = document.read_marks(mark)
        if self.scanner.peek() == ord(";"):
            document.skip_empty_tree(at)
            return
        name = " ".join(words).removeprefix("*").strip()  # a star marks the default tree
        is_copy = name.startswith("con_") and name == self.last_name
        if is_copy and document.is_only_input and not self.parser.keep_support:
            self._warn(
                "both trees are named {name}, and the second only repeats the first.", name=name
            )
        elif is_copy:  # it would count twice against other trees, or undo min_support
            rest_of_command(self.scanner)  # MrBayes repeats its consensus without the support
            self._warn(
                "left out the second tree named {name}, which only repeats the first.", name=name
            )
            self.last_name = ""
            return
        self.last_name = name
        document.name_next_tree(name)
        document.read_tree(self.parser, mark)
        end = self.scanner.at
        if _LATE_WEIGHT.search(self.scanner.source, max(at, end - 60), end):
            self._warn("a weight [&W] after its tree was not used. Put it before the tree.")
        if generation := _GENERATION.fullmatch(name):
            document.generations.append(int(generation[1]))

    def _resolve_labels(self) -> None:
        """Replace the tokens of the trees read since the last call by the taxa they stand for."""
        if self.first_tree == len(self.document.marks):
            return
        labels, (taxa, rivals) = self.parser.labels, self._linked_taxa()
        problem = ""
        if taxa is None and self.link is not None and self.taxa_blocks:
            problem = f"LINK names {excerpt(self.link)}, which is the TITLE of no block of taxa"
        translator = Translator(self.translation, taxa, problem)
        try:
            replacements = {
                number: labels.number(translator.taxon(labels.label(number)))
                for number in labels.used_since(self.first_leaf)
            }
        except ValueError as error:
            place = self.document.place(self.first_tree, self.document.offsets[self.first_tree])
            raise InputError(f"{place} or a later tree of its block: {error}") from None
        if translator.used_numbers and rivals:
            self._warn(
                "a TREES block has no LINK, so its numbers were taken to refer to the last of "
                "several TAXA blocks. If another is meant, add 'LINK TAXA = title;'."
            )
        labels.replace_since(self.first_leaf, replacements)
        self.first_leaf, self.first_tree = labels.count(), len(self.document.marks)

    def _linked_taxa(self) -> tuple[TaxaBlock | None, bool]:
        """The block that the trees refer to, and whether another might be meant."""
        blocks = [b for b in self.taxa_blocks if b.labels or b.matrix_at >= 0]
        titled = [block for block in blocks if block.titles and block.has_new_taxa]
        if self.link is not None:
            linked = [block for block in blocks if name_key(self.link) in block.titles]
            if linked or len([b for b in blocks if b.labels]) > 1:
                return linked[-1] if linked else None, False
        chosen = None
        for block in blocks:
            # A matrix brings new taxa if it says so, or is DATA that TAXA has not listed.
            is_own_list = block.kind == "data" and not (
                chosen and chosen.kind == "taxa" and chosen.has_all_of(block)
            )
            if chosen is None or block.labels or block.has_new_taxa or is_own_list:
                chosen = block
        return chosen, len(titled) > 1

    def _warn(self, problem: str, /, **facts: str) -> None:
        remark = Remark("warning", "{path}: " + problem, facts | {"path": self.document.path})
        if remark not in self.document.log[-100:]:
            self.document.log.append(remark)
