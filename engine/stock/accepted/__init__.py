"""An assessment that was fitted and accepted elsewhere, and its projection."""
