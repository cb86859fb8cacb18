"""Compile every module that has a .pxd file, and bundle the workflow into the package."""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

BUNDLED_FOLDERS = ["config", "envs", "profiles", "resources", "scripts", "workflow"]
# The Snakefile includes these as text.
INCLUDED_MODULES = ["src/cladeweave/_base/layout.py", "src/cladeweave/_base/version.py"]
# One copy of Cython's memoryview code serves all modules, which halves the build time.
SHARED_RUNTIME = "cladeweave._trees._cython_runtime"
CORES = os.cpu_count() or 1
FLAGS = ["-O2", "-g0", "-fwrapv", "-ffp-contract=off"]
# A .pxd with this line skips bounds checks: for inner loops that never see text and whose results
# are verified.
UNCHECKED = "# no bounds checks\n"


class BuildWithWorkflow(build_py):
    """Lets `cladeweave run` work with the installed package alone."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            bundle = Path(self.build_lib, "cladeweave", "_bundle")
            shutil.rmtree(bundle, ignore_errors=True)
            for folder in BUNDLED_FOLDERS:
                shutil.copytree(folder, bundle / folder, ignore=shutil.ignore_patterns("__py*"))
            (bundle / "src" / "cladeweave" / "_base").mkdir(parents=True)
            for module in INCLUDED_MODULES:
                shutil.copy(module, bundle / module)


def extensions() -> list[Extension]:
    check_all = os.environ.get("CLADEWEAVE_BOUNDS_CHECK") == "1"
    checked: list[Extension] = []
    unchecked = [Extension(SHARED_RUNTIME, sources=[], extra_compile_args=FLAGS)]
    for types in sorted(Path("src").rglob("*.pxd")):
        name = ".".join(types.with_suffix("").parts[1:])
        module = Extension(name, [str(types.with_suffix(".py"))], extra_compile_args=FLAGS)
        skips_checks = types.read_text().startswith(UNCHECKED) and not check_all
        (unchecked if skips_checks else checked).append(module)
    folder = "build/all-checked" if check_all else "build/cython"
    return _translate(checked, True, folder) + _translate(unchecked, False, folder)


def _translate(modules: list[Extension], check_bounds: bool, folder: str) -> list[Extension]:
    translated: list[Extension] = cythonize(
        modules,
        build_dir=folder,
        nthreads=CORES,
        include_path=["src"],
        shared_utility_qualified_name=SHARED_RUNTIME,
        compiler_directives={
            "language_level": 3,
            "annotation_typing": False,
            "infer_types": True,
            "boundscheck": check_bounds,
            "wraparound": False,
            "initializedcheck": False,
            "cdivision": False,  # so that `/`, `//` and `%` mean what they do in Python
            "binding": False,  # plain C functions need far less code
            "emit_code_comments": False,
            "auto_pickle": False,
        },
    )
    return translated


if __name__ == "__main__":  # where processes are spawned, each translator imports this file
    setup(
        ext_modules=extensions(),
        cmdclass={"build_py": BuildWithWorkflow},
        options={"build_ext": {"parallel": str(CORES)}},
    )
