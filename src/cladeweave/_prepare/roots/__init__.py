"""Where each input tree is rooted."""
