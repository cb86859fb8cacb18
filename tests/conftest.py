import importlib
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import REPOSITORY


def pytest_collection_modifyitems(items):
    """The slow tests go first, so that no worker is left alone with them at the end."""
    items.sort(key=lambda item: item.path.parent.name != "workflow")


def pytest_make_parametrize_id(val, argname):
    """Archives hold the time, and workers that collect different ids refuse to run."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session")
def shared():
    folder = REPOSITORY.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("the public test data is not in ../shared")
    return folder


@pytest.fixture(scope="session")
def source_only(tmp_path_factory):
    """A folder that holds the package without its compiled modules."""
    folder = tmp_path_factory.mktemp("uncompiled")
    ignored = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(REPOSITORY / "src" / "cladeweave", folder / "cladeweave", ignore=ignored)
    return folder


@pytest.fixture
def uncompiled(source_only):
    """The same modules as plain Python, where array bounds are checked and fields can be read.

    They stand in for the compiled ones throughout the test, because some are imported late.
    """

    def take_modules():
        return {n: sys.modules.pop(n) for n in list(sys.modules) if n.split(".")[0] == "cladeweave"}

    compiled = take_modules()
    sys.path.insert(0, str(source_only))
    try:
        package = importlib.import_module("cladeweave")
        assert Path(package.__file__).is_relative_to(source_only)
        yield SimpleNamespace(
            package=package,
            buildst=sys.modules["cladeweave._build.buildst.engine"],
            hdt=sys.modules["cladeweave._build.buildst.connectivity.hdt"],
            euler_tours=sys.modules["cladeweave._build.buildst.connectivity.hdt"],
        )
    finally:
        sys.path.remove(str(source_only))
        take_modules()
        sys.modules.update(compiled)


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Writes files into a fresh working directory."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write
