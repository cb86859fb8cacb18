"""A template is filled in last, so a missing fact would otherwise show only in a rare run."""

import ast
import re
from pathlib import Path

import cladeweave


def remarks_in_source():
    for path in Path(cladeweave.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and re.search(
                r"(log|document|sheet)\.(warn|note)$", ast.unparse(node.func)
            ):
                yield f"{path.name}:{node.lineno}", node


def test_each_template_holds_only_our_words_and_gets_its_facts():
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
