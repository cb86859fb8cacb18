# The batches in which replicates are made, and their cores.
from math import ceil, gcd

FEWEST_IN_A_BATCH, MOST_IN_A_BATCH, USUAL_BATCHES = 25, 250, 16
BEARS_ON = {"bootstrap": ["seed"], "resolutions": ["seed", "collapse_below"]}


def batch_file(*folder, ending=""):
    return in_outdir(*folder, "{cw_settings}-{cw_kind}-{cw_first}-{cw_end}%s" % ending)


def batches_of(kind, wildcards):
    """The first number of each batch, and the one after its last."""
    text = str(settings_for(wildcards)[kind]).strip()
    if not text.isdecimal() or (count := int(text)) > SPECS[kind]["maximum"]:
        refuse(f"{kind} cannot be '{text}'. It must be {SPECS[kind]['description']}.")
    size = min(max(FEWEST_IN_A_BATCH, ceil(count / USUAL_BATCHES)), MOST_IN_A_BATCH)
    return [(first, min(first + size, count)) for first in range(0, count, size)]


def settings_of(kind, wildcards):
    return {key: settings_for(wildcards)[key] for key in BEARS_ON[kind]}


def replicated(kind):
    """Without samples, resolutions come from the supertree, and `merge` draws them."""

    def files(wildcards):
        batches = batches_of(kind, wildcards)
        if batches and kind == "resolutions":
            answer = checkpoints.split.get(**wildcards).output.has_samples
            batches *= json.loads(retrieved(answer).read_bytes())
        digest = hashlib.sha256(repr(settings_of(kind, wildcards)).encode()).hexdigest()[:32]
        names = (f"{digest}-{kind}-{first}-{end}" for first, end in batches)
        return [filled(in_outdir(WORK_FOLDER, "replicates", name), wildcards) for name in names]

    return files


def cores_for_replicates(wildcards):
    """So many that the jobs fill all the cores to the end."""
    return most_cores() // gcd(most_cores(), len(batches_of(wildcards.cw_kind, wildcards)))


def cores_for_merging(wildcards, input):
    draws = len(batches_of("resolutions", wildcards)) > 1 and not input.resolutions
    return most_cores() if draws else cores([place_of(input.collection)])
