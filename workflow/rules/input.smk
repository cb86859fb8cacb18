# Which files a data set's settings stand for, and which of them a parent workflow has yet to make.
from functools import cache


@cache
def made_by_parent(path):
    return output_matching(in_storage(path)) if EMBEDDED else None


def made_folder_around(path):
    """The `directory()` output that this is or lies in, as a list of one or none."""
    folders = (str(f) for f in (Path(path), *Path(path).parents[:-1]) if not is_glob(str(f)))
    return [f for f in folders if (made := made_by_parent(f)) and is_directory(made)][:1]


def refuse_unfinished(entry, output):
    refuse(
        f"{entry} would be read before a rule has made all of {output}. In its place give a list "
        "of the files, or an input function that returns one."
    )


class Input:
    def __init__(self, wildcards):
        self.wildcards, self.outdir = wildcards, outdir_for(wildcards)
        self.settings = settings_for(wildcards)
        self.root, self.paths = self.locate()

    def entries(self):
        """Those of all settings. `exclude` has one only if it names a file, and not species."""
        given = {
            key: [value] if isinstance(value, str) else value
            for key, value in self.settings.items()
            if value and "x-file" in SPECS[key]
        }
        names = given.pop("exclude", [])
        if len(names) == 1 and self.is_file(os.path.expanduser(names[0])):
            given["exclude"] = names
        return [entry for value in given.values() for entry in value]

    def is_file(self, entry):
        if self.settings["input_root"]:
            return os.path.isfile(os.path.join(self.settings["input_root"], entry))
        paths = [entry, under_module_prefix(entry)]
        places = [*paths, *(os.path.join(STORAGE_PREFIX, path) for path in paths)]
        return any(map(os.path.isfile, places)) or any(map(made_by_parent, paths))

    def is_found(self, root, path):
        places = (os.path.join(root, file) for file in files_behind(path, root, self.outdir))
        return bool(made_by_parent(path)) or any(map(os.path.exists, places))

    def locate(self):
        """The folder that paths start from, and each entry's path. An entry takes the prefixes of
        the module and of the storage, unless it is found only without them."""
        if self.settings["input_root"]:
            return self.settings["input_root"], {entry: entry for entry in self.entries()}
        paths, is_found = {}, self.is_found
        for entry in self.entries():
            prefixed = entry if entry.startswith("~") else under_module_prefix(entry)
            stays = not is_found(STORAGE_PREFIX, prefixed) and is_found("", entry)
            paths[entry] = entry if stays else prefixed
        relative = [path for path in paths.values() if not os.path.isabs(os.path.expanduser(path))]
        only_here = (is_found("", path) and not is_found(STORAGE_PREFIX, path) for path in relative)
        return STORAGE_PREFIX if STORAGE_PREFIX and not all(only_here) else "", paths

    def files(self):
        """Each file's place, with its path if Snakemake is to make or fetch it, and otherwise ''."""
        has_trees = self.settings["trees"] or self.settings["characters"]
        example = [] if has_trees else CHECKOUT.absolute().glob("resources/example")
        may_be_made = EMBEDDED and self.root in ("", STORAGE_PREFIX)
        files = {}
        for entry in [*self.paths.values(), *map(str, example)]:
            found = files_behind(entry, self.root, self.outdir)
            awaited = self.awaited(entry, found) if may_be_made else []
            for path in found:
                place = os.path.join(self.root, path)
                files[place] = path if "://" in place else ""
            files.update((os.path.join(self.root, path), path) for path in awaited)
        return files

    def awaited(self, entry, found):
        """The outputs of the parent's rules that must be complete before this entry is read."""
        entry = os.path.expanduser(entry)
        place, present = os.path.join(self.root, entry), set(found) - {entry}
        if (unknown := WILDCARD.search(entry)) and not (present or os.path.exists(place)):
            refuse(f"{entry} has the wildcard {unknown[0]}, which outdir lacks. Add it there.")
        around = made_folder_around(entry)
        is_made = entry in found and not around and made_by_parent(entry)
        if is_made or os.path.isfile(place):  # NCBI's dump has a second file
            return around or list(filter(made_by_parent, found))
        return around + self.outputs_among(entry, present, is_empty=not (present or around))

    def outputs_among(self, entry, present, is_empty):
        """For a folder or glob. Nobody can know which files a rule with wildcards is to make."""
        globbed_folders = [str(f) for f in Path(entry).parents if is_glob(str(f))]
        named = []
        for output in all_outputs():
            path = filled(place_of(output), self.wildcards)
            path = os.path.relpath(path, self.root) if self.root else path
            examples = [WILDCARD.sub("x", path)]
            if is_empty and examples != [path]:  # its folders may be wildcards too
                folder = os.path.dirname(entry) if is_glob(os.path.basename(entry)) else entry
                guess = os.path.join(folder, os.path.basename(examples[0]))
                examples += [guess] if made_by_parent(guess) is output else []
            patterns = globbed_folders if is_directory(output) else [entry]
            if any(self.would_read(p, example) for p in patterns for example in examples):
                if examples[0] != path:
                    refuse_unfinished(entry, output)
                named.append(path)
        for path in sorted(present.difference(named, map(os.path.abspath, named))):
            if (output := made_by_parent(path)) and not is_directory(output):
                refuse_unfinished(entry, output)
        return named

    def would_read(self, entry, path):
        entry, path = (os.path.join(self.root, name) for name in (entry, path))
        return would_read(entry, path) and not is_named_as_ours(path, self.outdir)


def declared_input(wildcards):
    """What Snakemake must provide, and for the record what is there already."""
    files = Input(wildcards).files()
    present = [p for p, path in files.items() if not (path or files.get(os.path.dirname(p)))]
    if len(present) > 100:  # Snakemake would take longer to list them than we take to read them
        present = sorted({os.path.dirname(place) or os.curdir for place in present})
    # Snakemake refuses input that is missing, or dated in the future.
    present = [p for p in present if os.path.exists(p) and os.path.getmtime(p) <= time.time()]
    recorded = [ancient(local(place)) for place in present if not WILDCARD_MARKS & set(place)]
    return recorded + [as_input(path) for path in files.values() if path]


def input_location(wildcards):
    found = Input(wildcards)
    return found.root, found.paths
