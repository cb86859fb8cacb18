# Every use of Snakemake's undocumented attributes. test_internals.py names and tries each one.
from snakemake.exceptions import IncompleteCheckpointException
from snakemake.io import is_flagged

_SOURCE = workflow.current_basedir
RULES_FOLDER = str(_SOURCE.get_path_or_uri(secret_free=True))
# Under `snakefile: github(...)` or `gitlab(...)`.
REPOSITORY = hasattr(_SOURCE, "host") and f"https://{_SOURCE.host}/{_SOURCE.repo}@{_SOURCE.ref}"
MAIN_SNAKEFILE = Path(workflow.main_snakefile)
IS_MAIN_PROCESS = workflow.is_main_process  # a cluster's node parses the workflow again
CONFIG_WORDS = workflow.config_settings.config_args or ()
DEPLOYS_SOFTWARE = bool(workflow.deployment_settings.deployment_method)
HAS_STORAGE = workflow.storage_settings.default_storage_provider is not None
STORAGE_PREFIX = workflow.storage_settings.default_storage_prefix or ""
under_module_prefix = workflow.modifier.path_modifier.replace_prefix
in_storage = workflow.modifier.path_modifier.apply_default_storage
is_executing = lambda: workflow.executor_plugin is not None  # and not making a report or the like
granted_cores = lambda: workflow.resource_settings.cores or 1
is_on_one_machine = lambda: IS_MAIN_PROCESS and workflow.local_exec
is_temporary = lambda output: is_flagged(output, "temp")
is_directory = lambda output: is_flagged(output, "directory")
all_outputs = lambda: [output for each in workflow.rules for output in each.output]


def output_matching(path):
    """The output of any rule that stands for this path, or None."""
    return next((output for output in all_outputs() if output.match(path)), None)


def storage_address(path):
    return path.flags["storage_object"].query if is_flagged(path, "storage_object") else None


def retrieved(output):
    if output.is_storage:
        output.prepare()
        output.storage_object.retrieve_object()
    return Path(output)
