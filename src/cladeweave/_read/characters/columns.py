"""Each column of a matrix as a tree: its 1s in a clade, and its 0s beside that."""

from __future__ import annotations

from cladeweave._trees import arrays
from cladeweave._trees.arrays import Ints, IntVector
from cladeweave._trees.forest import Forest


def column_trees(cells: bytes, species_of_row: Ints, species_count: int) -> tuple[Forest, Ints]:
    """`cells` holds the rows one after another. Also returns the columns that are not all `?`."""
    row_species = arrays.view(species_of_row)
    height = len(row_species)
    width = len(cells) // height
    ones, zeros = arrays.scratch(width, 0), arrays.scratch(width, 0)
    for row in range(height):
        for column in range(width):
            ones[column] += cells[row * width + column] == ord("1")
            zeros[column] += cells[row * width + column] == ord("0")

    start, columns = IntVector(), IntVector()
    count = 0
    for column in range(width):
        if ones[column] + zeros[column]:
            start.push(count)
            columns.push(column)
            count += ones[column] + zeros[column]
            count += (ones[column] + zeros[column] > 1) + (ones[column] > 1 and zeros[column] > 0)
    start.push(count)
    parents, leaves = arrays.ints(count, -1), arrays.ints(count, -1)
    parent, species = arrays.view(parents), arrays.view(leaves)
    for tree in range(columns.size):
        column, node = columns.data[tree], start.data[tree]
        root = clade = -1
        if ones[column] + zeros[column] > 1:
            root = clade = node
            node += 1
        if ones[column] > 1 and zeros[column] > 0:
            parent[node], clade = root, node
            node += 1
        outside = node + ones[column]
        for row in range(height):
            if cells[row * width + column] == ord("1"):
                parent[node], species[node] = clade, row_species[row]
                node += 1
            elif cells[row * width + column] == ord("0"):
                parent[outside], species[outside] = root, row_species[row]
                outside += 1
    return Forest(start.to_array(), parents, leaves, species_count), columns.to_array()
