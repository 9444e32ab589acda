"""The stock assessment and its projections."""
