"""Review: what did past changes of rule do, and would we have predicted it?"""
