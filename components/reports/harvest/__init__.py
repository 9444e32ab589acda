"""The harvest survey and its planner."""
