"""What every other package uses: errors, settings, the files of a run, progress and cores."""
