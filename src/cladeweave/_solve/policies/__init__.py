"""The policies that give a tree under conflict. `_base/policies.py` registers them."""
