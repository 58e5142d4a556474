"""Quadrature rules and root finding. Nothing here knows of ranking and selection."""
