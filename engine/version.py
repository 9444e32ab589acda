"""The version, which every export carries."""

VERSION = "0.1.0"
