"""CAM for free-form parts: state the finish, and get a short program that is proved to hold it.

There is one function for each type of operation, such as `finish`. Its keywords are the command line's settings, with
_ for -. Lengths are millimetres.
"""

from ._requests import DESCRIPTION as _DESCRIPTION
from .errors import Cancelled, Error, InputError, UnsafeError
from .operations import *  # noqa: F401, F403
from .programs import load, machines, post, run
from .values import Cutter, FinishMap, Motion, Part, Plan, Toolpath, Verdict
from . import operations

__version__: str = _DESCRIPTION["version"]
__all__ = [
    "Cancelled", "Cutter", "Error", "FinishMap", "InputError", "Motion", "Part", "Plan", "Toolpath", "UnsafeError",
    "Verdict", "load", "machines", "post", "run",
]
__all__ += operations.__all__
