"""The constants: a module for each family, and one catalogue that describes them."""
