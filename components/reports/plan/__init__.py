"""A plan for several regions, fleets and species, as sentences, tables and figures."""
