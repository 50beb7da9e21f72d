"""One module for each command. `max_power.py` is `umm max-power`; no list names them.

A module defines:

- `ORDER`, its place in the help, and `SUMMARY`, its line there;
- `define(command)`, which adds its flags with the help of `_flags`;
- `run(args)`, which returns the exit status, and may raise `UsageError` or `ValueError`;
- `FORMATS`, only if `--format` is not to offer table, csv and json. The first is the default,
  and an empty tuple leaves the flag out.
"""
