"""A simulated flow field, read as Liew, Heck and Howland (2024) read theirs.

`read_fields` opens a file, `streamtube` gives u4, v4 and dp, and `filtered_disk` gives a_n.
`indicator` and `shapiro_factor` serve those who set a simulation up.
"""

from umm.fields._disk import Disk, filtered_disk, indicator, shapiro_factor
from umm.fields._field import Field
from umm.fields._read import MAX_BYTES, read_fields
from umm.fields._tube import Tube, streamtube

__all__ = [
    "MAX_BYTES",
    "Disk",
    "Field",
    "Tube",
    "filtered_disk",
    "indicator",
    "read_fields",
    "shapiro_factor",
    "streamtube",
]
