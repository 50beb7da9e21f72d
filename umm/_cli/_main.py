"""Run a command, and turn each way that it can fail into one line and an exit status."""

import os
import sys
from collections.abc import Sequence

from umm._cli import _console
from umm._cli._console import FAILED, USAGE, UsageError
from umm._cli._parser import parse
from umm.tables import FileError

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE
_FLAGS = {
    "columns": "--column QUANTITY=NAME",
    "units": "--unit QUANTITY=UNIT",
    "thrust_input": "--thrust-input",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run `umm` with these arguments, or the process's own, and return its exit status."""
    _console.tolerate_encoding()
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except UsageError as error:
        return _fail(str(error), USAGE)
    except FileError as error:
        flag = _FLAGS.get(error.option or "", f"--{error.option}".replace("_", "-"))
        return _fail(f"{error} (See {flag}.)" if error.option else str(error), FAILED)
    except ValueError as error:
        return _fail(str(error), FAILED)
    except MemoryError:
        return _fail("There is not enough memory for this many points.", FAILED)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        # Python flushes stdout once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        return _fail(f"Cannot write the output: {error.strerror}.", FAILED)


def _run(argv: Sequence[str]) -> int:
    try:
        args = parse(argv)
    except SystemExit:  # after --help or --version
        return 0
    return int(args.run(args))


def _fail(message: str, status: int) -> int:
    _console.report("error", message)
    return status
