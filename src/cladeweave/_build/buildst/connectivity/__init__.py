"""Decremental graph connectivity. Knows nothing of phylogenies.

Most deletions need no search. On a deep tree, nearly every search finds that nothing has come
apart. Once that shows, the engine picks a spanning forest of *vital* edges, and deletes any other
edge at no cost. It prefers edges whose outsiders lie deep in some tree, as those should last
longest (`expansion.py`). Where two searches meet, their path becomes vital, so the vital edges
always connect each component. A bad pick therefore costs only time.

Fewer promotions. HDT starts from a breadth-first forest, tries up to eight spare edges before it
promotes any, and keeps its Euler tours in splay trees.
"""
