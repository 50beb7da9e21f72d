"""The dashboard as a Panel app: ``panel serve app.py --address 127.0.0.1``."""

import dashboards

dashboards.show()
