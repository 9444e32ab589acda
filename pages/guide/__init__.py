"""Guide: what do these words and methods mean?"""
