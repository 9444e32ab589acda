"""The fit of bag sizes."""
