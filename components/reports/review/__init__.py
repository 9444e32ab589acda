"""The look back at past rules, as sentences, tables and figures."""
