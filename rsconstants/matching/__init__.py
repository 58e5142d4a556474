"""Name a table from its numbers. This package knows the true values, and nothing of files.

Evidence is counted in bits. A reading earns bits for the digits that it explains, and pays bits for
the labels that it has to choose. Unless a number here says how it was derived, it is a judgement.
Such numbers decide which tables are found, and how quickly. They never decide a verdict, which
always comes from a computed value.
"""
