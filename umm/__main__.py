"""`python -m umm` is the `umm` command."""

from umm._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
