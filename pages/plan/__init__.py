"""Plan: which rule and season for each region and fleet, and when is the quota reached?"""
