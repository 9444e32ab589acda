"""Effort: how much do people fish, and what drives it?"""
