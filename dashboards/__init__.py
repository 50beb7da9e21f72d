"""The dashboard. Run it with the ``umm-dashboard`` command, or call `show` from a Panel app."""

from pathlib import Path

__all__ = ["show"]


def show(*, lessons: str | Path | None = None) -> None:
    """Show the dashboard to the visitor whose page a Panel server is building.

    `lessons` is a folder of lessons to offer after our own.
    """
    from dashboards._page.document import (
        build,  # Panel takes seconds to import, and the command's help needs none
    )

    build(Path(lessons) if lessons else None)
