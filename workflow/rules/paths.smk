# Where files are. A file has up to three names:
#   entry  what the user wrote in the settings: a file, a folder or a glob
#   path   what the rules call the file, after a parent workflow's `prefix:`
#   place  where this machine opens it, under `input_root` or a storage plugin's prefix
import zlib

IS_REMOTE = "://" in STORAGE_PREFIX  # an object store, of which this machine has only copies
WILDCARD_MARKS = set("{}<>")  # no path may hold these


def place_of(path):
    return str(path) if IS_REMOTE else storage_address(path) or str(path)


def as_input(path):
    """The path in a form to which Snakemake does not add the module's prefix again."""
    return in_storage(path) if HAS_STORAGE else local(path)


def in_outdir(*parts):
    return os.path.normpath(os.path.join(OUTDIR_PATH, *parts))


def outdir_for(wildcards):
    """The place of a data set's results."""
    return filled(OUTDIR, wildcards)


def link_outdir():
    """The rules reach an outdir with wildcard marks through a link."""
    if IS_LINKED:
        os.makedirs(OUTDIR, exist_ok=True)
        if not os.path.islink(OUTDIR_PATH):
            os.symlink(os.path.abspath(OUTDIR), OUTDIR_PATH)


def all_results(wildcards):
    if DATA_SET:
        refuse(f"outdir has wildcards, so ask for files, such as {in_outdir('report.html')}.")
    if IS_MAIN_PROCESS and is_executing() and (message := objection(OUTDIR, [], jobs=())):
        refuse(message)
    link_outdir()  # before Snakemake looks for them
    return [in_outdir(name) for name in RESULTS]


OUTDIR_PATH = os.path.expanduser(FIXED_SETTINGS["outdir"])
OUTDIR = place_of(in_storage(under_module_prefix(OUTDIR_PATH)))
if IS_LINKED := bool(WILDCARD_MARKS & set(OUTDIR_PATH)) and not DATA_SET:
    OUTDIR_PATH = os.path.abspath(
        f".snakemake/outdir-{zlib.crc32(os.fsencode(os.path.abspath(OUTDIR)))}"
    )
