"""Bag sizes: how many fish do anglers take, and how many ignore the limit?"""
