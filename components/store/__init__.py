"""The cache, background jobs, and stored data sets and scenarios."""
