"""Why an assessment's file is refused."""


class Unreadable(Exception):
    """The file is damaged, or lacks something. Its text follows "cannot be read:"."""


class Unsupported(Exception):
    """The model has something that the tables cannot represent. Its text follows "The model has"."""
