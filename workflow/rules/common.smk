# When a rule must run again, and what its jobs need.
#
# `read` and `merge` each leave a stamp: a fingerprint of all that they depend on. A rule whose stamp
# is not today's gets an input that is newer than any output. Snakemake's own triggers would miss
# renamed files, and skip a rule that waits for a checkpoint.
import hashlib
import importlib.metadata
import json

# envs/cladeweave.yaml installs the package from here.
if REPOSITORY:
    os.environ.setdefault("CLADEWEAVE_SOURCE", f"git+{REPOSITORY}")
elif "://" not in RULES_FOLDER:
    os.environ.setdefault("CLADEWEAVE_SOURCE", CHECKOUT.resolve().as_uri())
INSTALLED = [package.version for package in importlib.metadata.distributions(name="cladeweave")]
CHECKS_STAMPS = IS_MAIN_PROCESS and not IS_REMOTE
SURVEYS = {}  # the state of the input behind each stamp that was worked out


def survey(wildcards):
    return {
        place: [0] if path and is_temporary(made_by_parent(path)) else file_state(place)
        for place, path in Input(wildcards).files().items()
    }


def request(stage, wildcards):
    """The settings that a stage depends on, and their fingerprint with the version and input."""
    settings = {
        key: value
        for key, value in settings_for(wildcards).items()
        if key not in ("outdir", "input_root")
        if stage == "merge" or SPECS[key]["x-stage"] != "merge"
    }
    states = survey(wildcards) if stage == "read" else None
    facts = [settings, VERSION, INSTALLED[:1], states]
    stamp = hashlib.sha256(json.dumps(facts, sort_keys=True).encode()).hexdigest()
    SURVEYS[stamp] = states
    return {"settings": settings, "stamp": stamp, "outdir": outdir_for(wildcards)}


def work_file(name, wildcards):
    return Path(outdir_for(wildcards), WORK_FOLDER, name)


def last_stamp(stage, wildcards):
    stamp = work_file(f"{stage}.stamp", wildcards)
    return stamp.read_text() if stamp.exists() else None


def is_current(stage, wildcards):
    return last_stamp(stage, wildcards) == request(stage, wildcards)["stamp"]


@cache
def newest_file():
    """Written when the first job asks for it, since parsing must write nothing."""
    path = os.path.join(".snakemake", "cladeweave.now")
    place = Path(place_of(in_storage(path)))
    place.parent.mkdir(parents=True, exist_ok=True)
    place.write_text(str(time.time_ns()))
    link_outdir()
    return path


def rerun_unless(is_well, *arguments):
    def now(wildcards):
        newest = as_input(newest_file())
        return ancient(newest) if is_well(*arguments, wildcards) else newest

    return now if CHECKS_STAMPS else []


def solved(name):
    return in_outdir(WORK_FOLDER, "solved", name)


def batch_named(name):
    """Input for a job on a batch. It waits for the plan, since Snakemake may have taken the batch
    from the last run's. If the new plan lacks it, the job is dropped and must ask for nothing."""

    def batch(wildcards):
        path = os.path.join("batches", name.format(**wildcards))
        if CHECKS_STAMPS and not work_file(path, wildcards).exists():
            return []
        return ancient(filled(in_outdir(WORK_FOLDER, path), wildcards))

    return batch


def earlier_steps(wildcards):
    parts = range(1, 1 + int(wildcards.cw_batch.partition("-")[2] or 0))
    steps = ["start", *(f"part{part}" for part in parts)] if parts else []
    return [filled(solved(f"{wildcards.cw_batch}.{step}"), wildcards) for step in steps]


def solved_batches(wildcards):
    """From the plan, never from the folder, where batches of other runs may linger."""
    plan = checkpoints.split.get(**wildcards).output.plan
    # Snakemake drops a job whose input cannot be made, and would go on with its old output.
    if EMBEDDED and CHECKS_STAMPS and not is_current("read", wildcards):
        for place in (place for place, state in survey(wildcards).items() if not state):
            raise WorkflowError(f"{place} is missing, and no rule can make it.")
    return [filled(solved(name), wildcards) for name in json.loads(retrieved(plan).read_bytes())]


def results_of(name):
    """A rule's checksums come first, so that they are stored before the files they vouch for."""
    files = [in_outdir(checksums_file(name))]
    for file, (writer, heading, caption) in RESULTS.items():
        if writer == name:
            labels = {**{key: "{%s}" % key for key in DATA_SET}, "file": file, "content": caption}
            files.append(report(in_outdir(file), category=heading, labels=labels))
    return files


def scaled(base, per_megabyte, files=None):
    """A resource, from the size of the job's input. Each retry doubles it."""
    return lambda wildcards, input, attempt: int(
        (base + per_megabyte * megabytes(files(wildcards) if files else map(place_of, input)))
        * 2 ** (attempt - 1)
    )


def input_files(wildcards):
    return Input(wildcards).files()


def most_cores(share=1):
    """Jobs on one machine share the cores that were granted. On a cluster each has its own."""
    return max(1, round(min(16, granted_cores()) * share)) if is_on_one_machine() else 16


def cores(files, among=()):
    """A core for each megabyte, up to these files' share."""
    size = megabytes(files)
    return max(1, min(round(size), most_cores(size / max(1, size, megabytes(among)))))


def cores_for_batch(wildcards, input):
    return cores(map(place_of, input[:1]), among=work_file("batches", wildcards).glob("*"))
