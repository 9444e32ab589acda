"""Results as sentences, tables, figures and briefings, for pages and commands alike. No Dash."""
