"""The dashboard as a Panel app: ``panel serve app.py --address 127.0.0.1``."""

import dashboards

# A standalone dashboard is the whole page, and takes its state from the address. Without that
# flag it is one more component, for a layout or a template of your own.
dashboard = dashboards.Dashboard(standalone=True)
dashboard.servable()
