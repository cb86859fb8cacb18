"""From labels to species."""
