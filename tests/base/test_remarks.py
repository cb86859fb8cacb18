import ast
import re
from pathlib import Path

import pytest

import cladeweave
from cladeweave._base.wording import worded
from cladeweave._front.workflow import store

SEVEN = list("abcdefg")


@pytest.mark.parametrize(
    ("template", "fact", "sentence"),
    [
        ("{x:tree}", 1, "1 tree"),
        ("{x:higher taxon}", 1200, "1,200 higher taxa"),
        ("{x:species}", SEVEN, "7 species"),
        ("{x:some}", SEVEN[:5], "a, b, c, d, e"),
        ("{x:some;}", SEVEN, "a; b; c; d; e and 2 more"),
        ("{x:some quoted}", ["a\n", "b"], "'a\\n', 'b'"),
        ("{x:all quoted}", SEVEN, "'a', 'b', 'c', 'd', 'e', 'f', 'g'"),
        ("{x:quoted}", "{x}", "'{x}'"),
        ("{x:,}", 1200, "1,200"),
    ],
)
def test_the_formats_of_facts(template, fact, sentence):
    assert worded(template, {"x": fact}) == sentence


def test_a_remark_keeps_every_item_and_passes_between_rules(files):
    names = [f"{{{letter}}}" for letter in SEVEN]
    collection = cladeweave.read("((A,B),C);", exclude=names)._collection
    (remark,) = store.load(files("work", store.dumps(collection))).remarks
    assert remark.facts == {"unmatched": names}
    assert str(remark).startswith("exclude names '{a}', '{b}', '{c}', '{d}', '{e}' and 2 more, ")


def remarks_in_source():
    for path in Path(cladeweave.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and re.search(
                r"(log|document|sheet)\.(warn|note)$", ast.unparse(node.func)
            ):
                yield f"{path.name}:{node.lineno}", node


def test_each_template_holds_only_our_words_and_gets_its_facts():
    """A template is filled in last, so a missing fact would show only in a rare run."""
    remarks = list(remarks_in_source())
    assert len(remarks) > 100
    for place, call in remarks:
        parts = list(ast.walk(call.args[0]))
        assert not any(isinstance(part, ast.JoinedStr) for part in parts), place
        words = "".join(str(part.value) for part in parts if isinstance(part, ast.Constant))
        facts = {keyword.arg for keyword in call.keywords}
        if "log." not in ast.unparse(call.func):
            facts.add("path")
        assert set(re.findall(r"\{(\w+)", words)) <= facts, place
