# Reads `config`. `settings_for` gives it checked and with the defaults. Jobs convert the values.
#
# In a module, the wildcards of `outdir` name a data set, and any other setting may depend on them.
import difflib
import re
from collections.abc import Iterator

import jsonschema
import yaml
from snakemake.utils import validate

CHECKOUT = Path(RULES_FOLDER).parents[1]
ENTRY_POINTS = [CHECKOUT.resolve() / path for path in ("Snakefile", "workflow/Snakefile")]
EMBEDDED = MAIN_SNAKEFILE.resolve() not in ENTRY_POINTS
SCHEMA = Path(workflow.source_path("../schemas/config.schema.yaml"))
SPECS = yaml.safe_load(SCHEMA.read_bytes())["properties"]
TYPED = dict(word.split("=", 1) for word in CONFIG_WORDS)
WILDCARD = re.compile(r"\{\s*([^\W\d]\w*)\s*(?:,(?:[^{}]|\{[\d,]+\})*)?\}")


def checked(key, value):
    if key not in SPECS:
        raise WorkflowError(f"unknown setting '{key}'.{did_you_mean(key, SPECS)}")
    types = SPECS[key].get("type", ())
    if isinstance(value, (list, tuple, Iterator)) and "array" in types:
        value = [str(item) for item in value]
    elif not isinstance(value, str) and "number" not in types:
        # `--config` turns 007 into 7, and a pattern into a list.
        is_typed = key in TYPED and not EMBEDDED
        value = TYPED[key] if is_typed else value if isinstance(value, (list, dict)) else str(value)
    if not jsonschema.Draft202012Validator(SPECS[key]).is_valid(value):
        hint = f"{did_you_mean(value, SPECS[key].get('enum', ()))} It must be"
        raise WorkflowError(f"{key} cannot be '{value}'.{hint} {SPECS[key]['description']}.")
    return value


def did_you_mean(wrong, choices):
    nearest = difflib.get_close_matches(str(wrong), choices, n=1, cutoff=0.5)
    return f" Did you mean '{nearest[0]}'?" if nearest else ""


def is_given(key, value):
    return value not in (None, "", "null") or key not in SPECS or (key, value) == ("trees", "")


def filled(value, wildcards):
    """With the data set's wildcards replaced. Other braces stay, as a pattern may have some."""
    if isinstance(value, (list, tuple)):
        return [filled(item, wildcards) for item in value]
    if not isinstance(value, (str, Path)):
        return value
    return WILDCARD.sub(
        lambda found: wildcards[found[1]] if found[1] in DATA_SET else found[0], str(value)
    )


def varies(key, value):
    if key not in SPECS or key == "outdir":
        return False
    return callable(value) or not set(DATA_SET).isdisjoint(WILDCARD.findall(str(value)))


def settings_for(wildcards):
    """Never cached: what a function returns may change once a checkpoint has run."""
    settings = dict(FIXED_SETTINGS)
    for key, given in VARYING_SETTINGS.items():
        value = given(wildcards) if callable(given) else filled(given, wildcards)
        try:
            if is_given(key, value):
                settings[key] = checked(key, value)
        except WorkflowError as error:
            refuse(f"for {outdir_for(wildcards)}, {error}")
    if "trees" in VARYING_SETTINGS and not (settings["trees"] or settings["characters"]):
        refuse(f"for {outdir_for(wildcards)}, the function given as trees returned no files.")
    return settings


def refuse(message):
    """Snakemake would show an exception from a rule's function with a traceback."""
    print(f"error: {message}", file=sys.stderr)
    sys.exit(1)


if callable(config.get("outdir")):
    raise WorkflowError("outdir cannot be a function. Put wildcards in it, as in results/{set}.")
DATA_SET = WILDCARD.findall(str(config.get("outdir"))) if EMBEDDED else []
VARYING_SETTINGS = {key: value for key, value in config.items() if varies(key, value)}
# Snakemake pickles this for each script, which could not load a parent workflow's function.
config = {key: value for key, value in config.items() if key not in VARYING_SETTINGS}
FIXED_SETTINGS = {key: checked(key, value) for key, value in config.items() if is_given(key, value)}
validate(FIXED_SETTINGS, "../schemas/config.schema.yaml")
