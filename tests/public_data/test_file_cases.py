"""Small cases with known answers, run as commands. Skipped where ../shared is absent."""

import json
import re

import naive
import pytest

from cladeweave._front.cli import main


def shapes(text):
    plain = re.sub(r"\[&[RU]\] ?|:[-+.\de]+", "", text)
    return [(naive.leaves(tree), naive.clades(tree)) for tree in naive.parse(plain)]


def faults(case, code, stdout, stderr):
    if code == 2 and "or_refusal" in case and re.search(case["or_refusal"], stderr):
        return
    if code not in ([case["exit"]] if "exit" in case else [0, 1]):
        yield f"exit {code}"
    for stream, text in (("stdout", stdout), ("stderr", stderr)):
        if not re.search(case.get(stream, ""), text):
            yield f"{stream} does not match"
    is_excused = "or_stderr" in case and re.search(case["or_stderr"], stderr)
    if "trees" in case and not is_excused and shapes(stdout) != shapes(case["trees"]):
        yield "other trees"


# This case expects the scattered tree, which the default no longer gives.
OUTDATED = {
    "the paper's tree stays, with advice": {
        "args": ["build", "t.nwk", "--placement", "highest"],
        "stderr": "",
    }
}
TOPICS = [
    "vote",
    "samples",
    "genes",
    "input",
    "nested",
    "evidence",
    "combinations",
    "placement",
    "species tree",
    "list",
    "tables",
    "programs",
    "names",
    "robust",
    "backbone",
    "defaults",
]


@pytest.mark.parametrize("topic", TOPICS)
def test_file_cases(shared, topic, files, tmp_path, monkeypatch, capsys):
    cases = [c for c in json.loads((shared / "file_cases.json").read_text()) if c["topic"] == topic]
    failed = {}
    for number, case in enumerate(cases):
        for name, text in case["files"].items():
            files(f"{number}/{name}", text)
        monkeypatch.chdir(tmp_path / str(number))
        case |= OUTDATED.get(case["name"], {})
        try:
            code = main(case["args"])
        except SystemExit as refusal:  # of the command's options
            code = refusal.code
        output = capsys.readouterr()
        if found := list(faults(case, code, *output)):
            failed[case["name"]] = (found, *output)
    assert cases
    assert not failed, "\n".join(f"{name}: {found}" for name, found in failed.items())
