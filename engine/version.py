"""The version, which every export carries."""

VERSION = "0.2.0"
