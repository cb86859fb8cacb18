"""Species and trees that stand out from the rest, and the settings that leave some out."""
