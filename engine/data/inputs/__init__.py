"""Each method's typed inputs, built from a data set and checked as a whole."""
