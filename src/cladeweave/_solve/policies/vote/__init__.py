"""The policy `vote`, and the evidence by which it orders input clades."""
