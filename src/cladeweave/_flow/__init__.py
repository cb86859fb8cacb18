"""Gene flow: the events that explain why minority quartets are unbalanced."""
