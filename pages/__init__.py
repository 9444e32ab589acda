"""One module or package for each route: controls, figures and words, with no arithmetic."""
