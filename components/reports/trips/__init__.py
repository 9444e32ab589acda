"""Recorded trips under other rules."""
