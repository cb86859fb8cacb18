# Reads `config`, and leaves it in SETTINGS, checked and with the defaults. Jobs convert the values.
import difflib

import jsonschema
import yaml
from snakemake.utils import validate

CHECKOUT = Path(RULES_FOLDER).parents[1]
ENTRY_POINTS = [CHECKOUT.resolve() / path for path in ("Snakefile", "workflow/Snakefile")]
EMBEDDED = MAIN_SNAKEFILE.resolve() not in ENTRY_POINTS
SCHEMA = Path(workflow.source_path("../schemas/config.schema.yaml"))
SPECS = yaml.safe_load(SCHEMA.read_bytes())["properties"]
TYPED = dict(word.split("=", 1) for word in CONFIG_WORDS)


def checked(key, value):
    if key not in SPECS:
        raise WorkflowError(f"unknown setting '{key}'.{did_you_mean(key, SPECS)}")
    types = SPECS[key].get("type", ())
    if isinstance(value, (list, tuple)) and "array" in types:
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


SETTINGS = {
    key: checked(key, value)
    for key, value in config.items()
    if value not in (None, "", "null") or key not in SPECS or (key, value) == ("trees", "")
}
validate(SETTINGS, "../schemas/config.schema.yaml")
