"""Where values are kept: memory, the shipped tables and the disk cache."""
