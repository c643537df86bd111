"""The version that reports print."""

__version__ = "1.2.0"
