"""What the workflow needs of Snakemake beyond its manual. A change there fails here first."""

import json
import re
from pathlib import Path

from helpers import REPOSITORY, succeeded
from workflows import parent

INTERNALS = REPOSITORY / "workflow/rules/internals.smk"
UNDOCUMENTED = re.compile(
    r"\bworkflow\.(?!source_path|rst)[\w.]+|\bis_flagged|\.(?:flags|is_storage|storage_object)\b"
)
# Each attribute, with an expression that depends on it and its value in the probe below.
USES = {
    "workflow.current_basedir": ("[Path(RULES_FOLDER).parts[-2], REPOSITORY]", ["workflow", False]),
    "workflow.executor_plugin": ("is_executing()", True),
    "workflow.local_exec": ("is_on_one_machine()", True),
    "workflow.main_snakefile": ("MAIN_SNAKEFILE.name", "Snakefile"),
    "workflow.is_main_process": ("IS_MAIN_PROCESS", True),
    "workflow.config_settings.config_args": ("list(CONFIG_WORDS)", ["key=007"]),
    "workflow.deployment_settings.deployment_method": ("DEPLOYS_SOFTWARE", False),
    "workflow.storage_settings.default_storage_provider": ("HAS_STORAGE", True),
    "workflow.storage_settings.default_storage_prefix": ("STORAGE_PREFIX", "store"),
    "workflow.modifier.path_modifier.replace_prefix": ("under_module_prefix('t')", "sub/t"),
    "workflow.modifier.path_modifier.apply_default_storage": ("in_storage('t') != 't'", True),
    "workflow.resource_settings.cores": ("granted_cores()", 2),
    "workflow.rules": ("[bool(output_matching(in_storage(p))) for p in 'tu']", [True, False]),
    "is_flagged": ("bool(is_temporary(output_matching(in_storage('t'))))", True),
    ".flags": ("[storage_address(p) for p in (in_storage('t'), 't')]", ["store/t", None]),
    ".is_storage": ("retrieved(output_matching(in_storage('t'))).name", "t"),
    ".storage_object": ("retrieved(output_matching(in_storage('t'))).read_text()", "stored"),
}


def test_they_are_all_in_one_file_and_named_here():
    files = [REPOSITORY / "Snakefile", *REPOSITORY.glob("workflow/**/*.smk")]
    files.append(REPOSITORY / "workflow/Snakefile")
    found = {file: set(UNDOCUMENTED.findall(file.read_text())) for file in files}
    assert {file: names for file, names in found.items() if names} == {INTERNALS: set(USES)}


def test_each_does_what_the_workflow_expects(files):
    values = ", ".join(f"{name!r}: {expression}" for name, (expression, _) in USES.items())
    files("store/t", "stored")
    files(
        "probe.smk",
        f"import json\nfrom pathlib import Path\ninclude: {str(INTERNALS)!r}\n"
        f"def probe(wildcards):\n Path('found').write_text(json.dumps({{{values}}}))\n return []\n"
        "rule look:\n input: probe\n",
    )
    files(
        "Snakefile",
        "rule make:\n output: temp('t')\n"
        "module inner:\n snakefile: 'probe.smk'\n prefix: 'sub'\nuse rule * from inner\n",
    )
    storage = ["--default-storage-provider", "fs", "--default-storage-prefix", "store"]
    succeeded(parent("look", "--dry-run", *storage, "--config", "key=007"))
    expected = {name: value for name, (_, value) in USES.items()}
    assert json.loads(Path("found").read_text()) == expected
