"""The `umm` command."""

from umm._cli._main import main

__all__ = ["main"]
