"""The routines' numerics, in a subset of Python that runs as it is and that `translator` knows.

docs/architecture.md lists the subset. Docstrings and comments go into every language, so they are
ASCII and name no function. Python raises on an overflow, a logarithm of 0 and a division by 0, as
VBA does, so running this source also shows that VBA meets none of them.

A number that is called fitted was set by trial, over the domain that scripts/try_routines.py
sweeps. If it places nodes or starts a search, a poor one costs time and at worst a refusal: a finer
rule must confirm every root.
"""
