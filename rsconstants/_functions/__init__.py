"""The public functions for constants: check the arguments, look up, and shape the answer."""
