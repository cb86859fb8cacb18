"""`cladeweave run`: the bundled workflow, from any folder."""

from __future__ import annotations

import getpass
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from cladeweave._base import cores
from cladeweave._base.errors import InputError
from cladeweave._base.layout import WORK_FOLDER, lock_outdir, logged_failure, objection
from cladeweave._base.settings.declarations import Settings
from cladeweave._front.failures import tell
from cladeweave._front.workflow import bundle
from cladeweave._front.workflow.jobs import LAUNCHED, cannot_write
from cladeweave._front.workflow.narration import Narrator

# Its scheduler leaves a timer running, for which Python would wait a second after every run.
_SNAKEMAKE = """
import sys, threading
from snakemake.cli import main
sys.argv[0] = "snakemake"
try:
    main()
finally:
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()
"""


def run_workflow(
    trees: list[str],
    entries: list[str],
    settings: Settings,
    outdir: str,
    for_snakemake: list[str],
    verbose: bool,
) -> int:
    """`entries` are the trees and all other input files.

    Snakemake works inside `outdir`, so it leaves nothing elsewhere and sees no odd paths.
    """
    if any(path in ("-", "/dev/stdin") or path.startswith("/dev/fd/") for path in entries):
        raise InputError(
            "run cannot read standard input or a shell's pipe. Save the trees to a file, or use "
            "build."
        )
    outdir, paths = os.path.expanduser(outdir), list(map(os.path.expanduser, entries))
    work = Path(outdir, WORK_FOLDER).absolute()
    # After an earlier run, only the workflow knows which jobs must run again.
    message = objection(outdir, paths, jobs=()) if work.is_dir() else objection(outdir, paths)
    if message:
        raise InputError(message)
    config = settings._asdict()
    config.update(trees=trees or None, outdir="..", input_root=os.getcwd())
    try:
        with open(lock_outdir(outdir), "wb") as lock:
            (work / "config.json").write_text(json.dumps(config), encoding="utf-8")
            narrator = Narrator(work / "snakemake.log", verbose or bool(for_snakemake))
            code, stopped_by = _run_snakemake(work, for_snakemake, lock.fileno(), narrator)
            if code == 0:
                narrator.tell_answer(work)
                return 0
            if stopped_by:
                tell("The run was interrupted. Give the same command again to resume it.")
                # A shell stops its loop or script only if the command dies of the signal.
                signal.signal(stopped_by, signal.SIG_DFL)
                signal.raise_signal(stopped_by)
            code, message = logged_failure(outdir) or narrator.last_words()
    except BlockingIOError as error:
        raise InputError(str(error)) from None
    except OSError as error:
        raise InputError(cannot_write(outdir, error)) from None
    tell(message)
    return code


def _run_snakemake(
    work: Path, for_snakemake: list[str], lock: int, narrator: Narrator
) -> tuple[int, int]:
    """Its exit code, and the signal that asked us to stop, or 0."""
    # The system frees our lock when its holders die. So whatever Snakemake finds locked or
    # unfinished here belongs to a dead run, and can be redone without asking.
    command = [
        *(sys.executable, "-c", _SNAKEMAKE),
        *("--snakefile", str(bundle.root() / "workflow" / "Snakefile")),
        *("--directory", str(work), "--configfile", str(work / "config.json")),
        *("--cores", str(cores.available()), "--nolock", "--rerun-incomplete"),
        *for_snakemake,
    ]
    environment = {**os.environ, LAUNCHED: "1", **_stand_ins_for_home(work)}
    with subprocess.Popen(
        command, env=environment, pass_fds=[lock], stderr=subprocess.PIPE
    ) as child:
        stopped_by = 0

        def stay_to_see_it_clean_up(number: int, _: object) -> None:
            nonlocal stopped_by
            stopped_by = number
            if number != signal.SIGINT:  # Ctrl-C reaches Snakemake through the terminal
                child.send_signal(signal.SIGINT)

        signal.signal(signal.SIGINT, stay_to_see_it_clean_up)
        signal.signal(signal.SIGTERM, stay_to_see_it_clean_up)
        assert child.stderr
        narrator.follow(child.stderr)
        return child.wait(), stopped_by


def _stand_ins_for_home(work: Path) -> dict[str, str]:
    """Snakemake stops at once without a cache that it can write to, a home and a user's name.

    A container may lack all three.
    """
    from platformdirs import user_cache_dir

    stand_ins = {}
    try:
        getpass.getuser()
    except (KeyError, OSError):
        stand_ins["USER"] = str(os.getuid())
    if not os.path.isabs(os.path.expanduser("~")):
        return {**stand_ins, "HOME": str(work / "home")}
    cache = Path(user_cache_dir("snakemake"), "snakemake", "source-cache")
    try:
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except OSError:
        stand_ins["XDG_CACHE_HOME"] = str(work / "cache")
    return stand_ins
