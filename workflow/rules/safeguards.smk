# What is checked before and after our jobs, also in a module, whose handlers Snakemake ignores.
import atexit
from contextlib import chdir, suppress

MUST_RUN = {}  # for each job and outdir: the working directory, and the wildcards


def guarded(job):
    """A priority of 0 that ends the run if the job would overwrite a user's file.

    Snakemake asks for the priority of exactly the jobs that it must run, and before it removes
    their outputs. So an edited result stands in the way of nothing else.
    """

    def priority(wildcards):
        key = job, outdir_for(wildcards)
        if IS_MAIN_PROCESS and is_executing() and key not in MUST_RUN:
            MUST_RUN[key] = os.getcwd(), wildcards
            with suppress(IncompleteCheckpointException):
                guarded_again(job)(wildcards)
        return 0

    return priority


def guarded_again(job):
    """An empty param. Snakemake asks for it as the job is due, which may be hours later."""

    def nothing(wildcards):
        if (job, outdir := outdir_for(wildcards)) in MUST_RUN:
            root, paths = input_location(wildcards) if job == "read" else ("", {})
            places = [os.path.join(root, os.path.expanduser(path)) for path in paths.values()]
            if message := objection(outdir, places, [job]):
                refuse(message)
        return ""

    return nothing


@atexit.register
def compare_input():
    """With its state when it was read."""
    for (job, _), (working_directory, wildcards) in MUST_RUN.items():
        with chdir(working_directory), suppress(IncompleteCheckpointException):
            if job == "merge" and (before := SURVEYS.get(last_stamp("read", wildcards))):
                for warning in warn_of_changes(before, survey(wildcards)):
                    print(f"warning: {warning}", file=sys.stderr)
