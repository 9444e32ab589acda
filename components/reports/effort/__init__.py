"""Indices of fishing effort."""
