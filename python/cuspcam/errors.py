"""The ways that work can end without a result. Each has the command line's message."""


class Error(Exception):
    """The base of all of CuspCAM's errors."""


class InputError(Error, ValueError):
    """A file or a setting cannot be used. The command line exits with 2."""


class UnsafeError(Error):
    """The result would gouge, collide or leave the machine's limits. The command line exits with 1."""


class Cancelled(Error):
    """The progress callback returned False."""
