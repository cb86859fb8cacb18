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
from cladeweave._base.settings.declarations import DECLARED, Settings
from cladeweave._front.workflow import bundle
from cladeweave._front.workflow.jobs import LAUNCHED, cannot_write
from cladeweave._front.workflow.narration import Narrator


def run_workflow(
    trees: list[str], settings: Settings, outdir: str, for_snakemake: list[str], verbose: bool
) -> int:
    """Snakemake works inside `outdir`, so it leaves nothing elsewhere and sees no odd paths."""
    if any(path in ("-", "/dev/stdin") or path.startswith("/dev/fd/") for path in trees):
        raise InputError(
            "run cannot read standard input or a shell's pipe. Save the trees to a file, or use "
            "build."
        )
    config = settings._asdict()
    others = [value for key, value in config.items() if value and DECLARED[key].kind.file_of]
    outdir = os.path.expanduser(outdir)
    if message := objection(outdir, [os.path.expanduser(path) for path in trees + others]):
        raise InputError(message)
    config.update(trees=trees or None, outdir="..", input_root=os.getcwd())
    work = Path(outdir, WORK_FOLDER).absolute()
    try:
        with open(lock_outdir(outdir), "wb") as lock:
            (work / "config.json").write_text(json.dumps(config), encoding="utf-8")
            narrator = Narrator(work / "snakemake.log", verbose or bool(for_snakemake))
            if _run_snakemake(work, for_snakemake, lock.fileno(), narrator) == 0:
                narrator.tell_answer(work)
                return 0
            code, message = logged_failure(outdir) or (2, narrator.last_words())
    except BlockingIOError as error:
        raise InputError(str(error)) from None
    except OSError as error:
        raise InputError(cannot_write(outdir, error)) from None
    print(message, file=sys.stderr)
    return code


def _run_snakemake(work: Path, for_snakemake: list[str], lock: int, narrator: Narrator) -> int:
    # The system frees our lock when its holders die. So whatever Snakemake finds locked or
    # unfinished here belongs to a dead run, and can be redone without asking.
    command = [
        *(sys.executable, "-m", "snakemake"),
        *("--snakefile", str(bundle.root() / "workflow" / "Snakefile")),
        *("--directory", str(work), "--configfile", str(work / "config.json")),
        *("--cores", str(cores.available()), "--nolock", "--rerun-incomplete"),
        *for_snakemake,
    ]
    environment = {**os.environ, LAUNCHED: "1", **_stand_ins_for_home(work)}
    with subprocess.Popen(
        command, env=environment, pass_fds=[lock], stderr=subprocess.PIPE
    ) as child:
        # Ctrl-C reaches Snakemake through the terminal; stay to see it clean up.
        signal.signal(signal.SIGINT, lambda *_: None)
        signal.signal(signal.SIGTERM, lambda *_: child.send_signal(signal.SIGINT))
        assert child.stderr
        narrator.follow(child.stderr)
        return child.wait()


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
