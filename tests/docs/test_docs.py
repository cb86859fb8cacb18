"""The manual's examples give what it says, and its links lead somewhere."""

import doctest
import inspect
import re
from pathlib import Path

import pytest
from helpers import REPOSITORY, shell, succeeded

import cladeweave
from cladeweave._base.settings.keywords import Keywords

PAGES = [
    REPOSITORY / "README.md",
    REPOSITORY / "config/README.md",
    *sorted(REPOSITORY.glob("docs/*.md")),
]


def blocks(language):
    pattern = rf"```{language}\n(.*?)```"
    return [block for page in PAGES for block in re.findall(pattern, page.read_text(), re.S)]


@pytest.mark.parametrize("session", blocks("console"), ids=range(len(blocks("console"))))
def test_terminal_sessions(files, session):
    Path("resources").symlink_to(REPOSITORY / "resources")
    for step in re.split(r"^\$ ", session, flags=re.M)[1:]:
        command, _, output = step.partition("\n")
        assert shell(command).stdout == output


@pytest.mark.parametrize(
    "command",
    [line for line in "".join(blocks("sh")).splitlines() if line.startswith("cladeweave")],
)
def test_commands_on_the_example(files, command):
    Path("resources").symlink_to(REPOSITORY / "resources")
    succeeded(shell(command))


@pytest.mark.parametrize("page", ["library", "tutorials"])
def test_python_sessions(page, monkeypatch):
    monkeypatch.chdir(REPOSITORY)
    outcome = doctest.testfile(f"docs/{page}.md", module_relative=False)
    assert outcome.attempted > outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(REPOSITORY)))
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_library_describes_every_keyword():
    text = inspect.getdoc(cladeweave.supertree)
    assert "min_support=0\n        contract edges whose support" in text
    assert re.findall(r"(?m)^    (\w+)=", text) == list(Keywords.__annotations__)
