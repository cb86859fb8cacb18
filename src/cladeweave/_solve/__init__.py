"""From a collection to its supertree: verdicts, policies, merging and lengths."""
