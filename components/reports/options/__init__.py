"""The rules that meet a target, and the briefing."""
