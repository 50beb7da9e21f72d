import sys

from dashboards._server.command import main

if __name__ == "__main__":
    sys.exit(main())
