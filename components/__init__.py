"""What the pages share: figures, controls, export and the cache."""
