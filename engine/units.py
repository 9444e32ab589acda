"""Units of length and weight."""

CM_PER_UNIT = {"cm": 1.0, "mm": 0.1, "in": 2.54}
KG_PER_POUND = 0.45359237
