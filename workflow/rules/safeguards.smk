# What is checked before and after our jobs, also in a module, whose handlers Snakemake ignores.
import atexit
from contextlib import chdir


def guarded(job):
    """A priority of 0 that ends the run if the job would overwrite a user's file.

    Snakemake asks for the priority of exactly the jobs that it must run, and before it removes
    their outputs. So an edited result stands in the way of nothing else.
    """

    @cache
    def check():
        root, paths = find_input()
        places = [os.path.join(root, os.path.expanduser(path)) for path in paths.values()]
        if message := objection(OUTDIR, places, [job]):
            refuse(message)
        watch_input()

    def priority(wildcards):
        if IS_MAIN_PROCESS and is_executing():
            check()
        return 0

    return priority


@cache
def watch_input():
    atexit.register(compare_input, os.getcwd())


def compare_input(working_directory):
    """With its state when it was read."""
    with chdir(working_directory):
        if before := SURVEYS.get(last_stamp("read")):
            for warning in warn_of_changes(before, survey()):
                print(f"warning: {warning}", file=sys.stderr)
