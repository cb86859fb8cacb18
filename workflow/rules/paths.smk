# Where the input and the results are. A file has up to three names:
#   entry  what the user wrote in the settings: a file, a folder or a glob
#   path   what the rules call the file, after a parent workflow's `prefix:`
#   place  where this machine opens it, under `input_root` or a storage plugin's prefix
import zlib
from functools import cache

IS_REMOTE = "://" in STORAGE_PREFIX  # an object store, of which this machine has only copies
WILDCARD_MARKS = set("{}<>")  # no path may hold these


def place_of(path):
    return str(path) if IS_REMOTE else storage_address(path) or str(path)


def as_input(path):
    """The path in a form to which Snakemake does not add the module's prefix again."""
    return in_storage(path) if HAS_STORAGE else local(path)


@cache
def made_by_parent(path):
    return output_matching(in_storage(path)) if EMBEDDED else None


def is_found(root, path):
    places = (os.path.join(root, file) for file in files_behind(path, root, OUTDIR))
    return bool(made_by_parent(path)) or any(map(os.path.exists, places))


def entries():
    """Those of all settings. `exclude` has one only if it names a file, and not species."""
    given = {
        key: [value] if isinstance(value, str) else value
        for key, value in SETTINGS.items()
        if value and "x-file" in SPECS[key]
    }
    if len(names := given.pop("exclude", [])) == 1 and is_file(os.path.expanduser(names[0])):
        given["exclude"] = names
    return [entry for value in given.values() for entry in value]


def is_file(entry):
    if SETTINGS["input_root"]:
        return os.path.isfile(os.path.join(SETTINGS["input_root"], entry))
    paths = [entry, under_module_prefix(entry)]
    places = [*paths, *(os.path.join(STORAGE_PREFIX, path) for path in paths)]
    return any(map(os.path.isfile, places)) or any(map(made_by_parent, paths))


def find_input():
    """The folder that paths start from, and each entry's path. An entry takes the prefixes of
    the module and of the storage, unless it is found only without them."""
    if SETTINGS["input_root"]:
        return SETTINGS["input_root"], {entry: entry for entry in entries()}
    paths = {}
    for entry in entries():
        prefixed = entry if entry.startswith("~") else under_module_prefix(entry)
        stays = not is_found(STORAGE_PREFIX, prefixed) and is_found("", entry)
        paths[entry] = entry if stays else prefixed
    relative = [path for path in paths.values() if not os.path.isabs(os.path.expanduser(path))]
    only_here = (is_found("", path) and not is_found(STORAGE_PREFIX, path) for path in relative)
    return STORAGE_PREFIX if STORAGE_PREFIX and not all(only_here) else "", paths


def input_files():
    """Each file's place, with its path if Snakemake is to make or fetch it, and otherwise ''."""
    root, paths = find_input()
    is_given = SETTINGS["trees"] or SETTINGS["characters"]
    example = [] if is_given else CHECKOUT.absolute().glob("resources/example")
    files = {}
    for entry in [*paths.values(), *map(str, example)]:
        for path in files_behind(entry, root, OUTDIR):
            place = os.path.join(root, path)
            is_made = root in ("", STORAGE_PREFIX) and made_by_parent(path)
            files[place] = path if is_made or "://" in place else ""
    return files


def declared_input(wildcards):
    """What Snakemake must provide, and for the record what is there already."""
    files = input_files()
    present = [p for p, path in files.items() if not (path or files.get(os.path.dirname(p)))]
    if len(present) > 100:  # Snakemake would take longer to list them than we take to read them
        present = sorted({os.path.dirname(place) or os.curdir for place in present})
    # Snakemake refuses input that is missing, or dated in the future.
    present = [p for p in present if os.path.exists(p) and os.path.getmtime(p) <= time.time()]
    recorded = [ancient(local(place)) for place in present if not WILDCARD_MARKS & set(place)]
    return recorded + [as_input(path) for path in files.values() if path]


def link_outdir():
    """The rules reach an outdir with wildcard marks through a link."""
    if IS_LINKED:
        os.makedirs(OUTDIR, exist_ok=True)
        if not os.path.islink(OUTDIR_PATH):
            os.symlink(os.path.abspath(OUTDIR), OUTDIR_PATH)


def refuse(message):
    """Snakemake would show an exception from a rule's function with a traceback."""
    print(f"error: {message}", file=sys.stderr)
    sys.exit(1)


def all_results(wildcards):
    if IS_MAIN_PROCESS and is_executing() and (message := objection(OUTDIR, [], jobs=())):
        refuse(message)
    link_outdir()  # before Snakemake looks for them
    return [in_outdir(name) for name in RESULTS]


def in_outdir(*parts):
    return os.path.normpath(os.path.join(OUTDIR_PATH, *parts))


OUTDIR_PATH = os.path.expanduser(SETTINGS["outdir"])
OUTDIR = place_of(in_storage(under_module_prefix(OUTDIR_PATH)))
if IS_LINKED := bool(WILDCARD_MARKS & set(OUTDIR_PATH)):
    OUTDIR_PATH = os.path.abspath(
        f".snakemake/outdir-{zlib.crc32(os.fsencode(os.path.abspath(OUTDIR)))}"
    )
