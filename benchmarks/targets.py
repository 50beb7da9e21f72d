"""Print measurements beside their targets."""

import os
import platform
import sys

import bokeh
import panel


def heading(title):
    versions = f"Panel {panel.__version__}, Bokeh {bokeh.__version__}"
    print(f"{title}: Python {platform.python_version()}, {versions}, {os.cpu_count()} cores")


class Targets:
    def __init__(self):
        self.missed = 0

    def check(self, what, value, detail, *, least=None, most=None):
        met = value >= least if most is None else value <= most
        self.missed += not met
        target = f">= {least}" if most is None else f"<= {most}"
        print(
            f"{what:44} {value:7.2f}  {target:8} {'met' if met else 'MISSED':7}{detail}", flush=True
        )

    def finish(self):
        sys.exit(1 if self.missed else 0)
