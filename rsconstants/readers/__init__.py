"""People's files to rows of text, and from there to published tables or observations."""
