# What happens before and after a run. `cladeweave run` does this itself, and a module cannot.
from importlib.util import find_spec

if not EMBEDDED and "CLADEWEAVE_LAUNCHER" not in os.environ:

    onstart:
        if not DEPLOYS_SOFTWARE and not find_spec("cladeweave"):
            raise WorkflowError(f"run `pip install {CHECKOUT}` first, or add `--sdm conda`.")
        try:
            lock_outdir(OUTDIR)
        except BlockingIOError as error:
            raise WorkflowError(str(error))

    onsuccess:
        answer, page = Path(OUTDIR, WORK_FOLDER, "answer"), Path(OUTDIR, "report.html")
        if answer.exists() and page.exists():
            print(
                f"\n{answer.read_text('utf-8')}Report: {os.path.abspath(page)}", file=sys.stderr
            )

    onerror:
        if failure := logged_failure(OUTDIR):
            print(f"\n{failure[1]}", file=sys.stderr)
