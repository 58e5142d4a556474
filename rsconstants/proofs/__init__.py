"""Proofs that a value is right, in python-flint's ball arithmetic.

Nothing here finds a constant. It is handed an interval, and shows that the constant lies
in it, from the constant's definition alone. It imports nothing from the solver, so that
no fault can be common to both. Doubles only choose steps and ranges: the error that a
choice leaves is then bounded in balls, and added to the result.

`docs/accuracy.md` collects the bounds.
"""
