"""Options: which rules meet the target, and how do they differ?"""
