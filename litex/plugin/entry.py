"""Gives LiteX the class of `--cpu-type atomesh`."""

from atomesh_litex.cpu import Atomesh

__all__ = ["Atomesh"]
