"""From files of any format to one forest of labels, with the origin of each tree."""
