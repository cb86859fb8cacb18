"""What galaxy/check.sh asks of a running Galaxy beyond the wrapper's tests.

usage: galaxy_tests.py URL KEY REPORT, where REPORT is that of galaxy-tool-test
"""

from __future__ import annotations

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen
from xml.etree import ElementTree

GALAXY = Path(__file__).parents[1] / "galaxy"
TESTS = list(ElementTree.parse(GALAXY / "tests.xml").iter("test"))


def arguments(test: ElementTree.Element) -> list[str]:
    """For `cladeweave build`, in the folder of test data."""
    words = []
    for parameter in test.iterfind("param[@value]"):
        key, value = parameter.attrib["name"].rpartition("|")[2], parameter.attrib["value"]
        if key == "trees":
            words += value.split(",")
        else:
            words.append(f"--{key.replace('_', '-')}" + ("" if value == "true" else f"={value}"))
    return words


class Server:
    def __init__(self, url: str, key: str) -> None:
        self.url, self.headers = url, {"x-api-key": key, "content-type": "application/json"}

    def fetch(self, path: str, payload: object = None) -> bytes:
        data = None if payload is None else json.dumps(payload).encode()
        with urlopen(Request(f"{self.url}/api/{path}", data, self.headers)) as response:
            return bytes(response.read())

    def ask(self, path: str, payload: object = None) -> Any:
        return json.loads(self.fetch(path, payload))

    def run(self, path: str, payload: object) -> Any:
        """Start a job, wait for it, and give its description."""
        started = self.ask(path, payload)
        while (job := self.ask(f"jobs/{started['jobs'][0]['id']}?full=true"))["state"] != "ok":
            if job["state"] in ("error", "paused", "deleted"):
                sys.exit(f"a job failed:\n{json.dumps(job, indent=1)}")
            time.sleep(1)
        return job

    def output(self, job: Any, name: str) -> bytes:
        return self.fetch(f"datasets/{job['outputs'][name]['id']}/display")


def compare(server: Server, job: Any, words: list[str]) -> None:
    command = ["cladeweave", "build", *words]
    built = subprocess.run(command, cwd=GALAXY / "test-data", capture_output=True, check=True)
    has_labels = any(word.startswith("--bootstrap") for word in words)
    if (made := server.output(job, "with_support" if has_labels else "supertree")) != built.stdout:
        sys.exit(f"for {words}, Galaxy has {made!r} and the command {built.stdout!r}")
    print(f"The same bytes as from: {' '.join(command)}")


def try_a_collection(server: Server) -> None:
    """A wrapper's test cannot hand a collection to a parameter that takes several datasets."""
    files = {'it\'s "one" $(x); {y}': "rival.nwk", "gène 2": "first.nwk", "-z": "second.nwk"}
    texts = {name: (GALAXY / "test-data" / file).read_text() for name, file in files.items()}
    elements = [
        {"src": "pasted", "paste_content": text, "name": name, "ext": "newick"}
        for name, text in texts.items()
    ]
    history = {"history_id": server.ask("histories", {"name": "collection"})["id"]}
    target = {"destination": {"type": "hdca"}, "collection_type": "list", "name": "genes"}
    upload = server.run("tools/fetch", {**history, "targets": [{**target, "elements": elements}]})
    (collection,) = upload["output_collections"].values()
    inputs = {"trees": collection, "conflict|on_conflict": "ranked"}
    job = server.run("tools", {**history, "tool_id": "cladeweave", "inputs": inputs})
    compare(server, job, [*files.values(), "--on-conflict=ranked"])
    paths = [file["path"] for file in json.loads(server.output(job, "summary"))["inputs"]]
    if [Path(path).name for path in paths] != list(files):
        sys.exit(f"the datasets {list(files)} were read as {paths}")
    print("A collection keeps its order, and its names keep their blanks and quotes.")


def main(server: Server, report: Path) -> None:
    failed = []
    for outcome in (test["data"] for test in json.loads(report.read_bytes())["tests"]):
        test = TESTS[outcome["test_index"]]
        if outcome["status"] != "success":
            problems = outcome.get("output_problems") or outcome.get("execution_problem")
            failed.append(f"test {outcome['test_index']} failed: {problems}")
        elif not test.get("expect_failure"):
            compare(server, outcome["job"], arguments(test))
    try_a_collection(server)
    sys.exit("\n".join(failed) or 0)


if __name__ == "__main__":
    main(Server(sys.argv[1], sys.argv[2]), Path(sys.argv[3]))
