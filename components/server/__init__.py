"""Routes, guards, visitors and configuration."""
