"""LiteX takes a folder for a CPU only if it has a core.py."""
