"""Judge a published table: a verdict for each cell, and a diagnosis of the whole."""
