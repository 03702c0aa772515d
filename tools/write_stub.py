"""Writes the typed stub of cuspcam.operations, whose functions are made from the core's tables."""

import inspect
import sys
import textwrap
from pathlib import Path

from cuspcam import operations

HEAD = """from collections.abc import Sequence
from typing import Literal

from ._requests import Fixture, ProgressCallback, Tool
from .values import File, Part, Plan, Print, Source, Verdict
"""


def stub_of(name: str) -> str:
    function = getattr(operations, name)
    signature = inspect.signature(function)
    lines = []
    for parameter in signature.parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in lines:
            lines.append("*")
        default = "" if parameter.default is parameter.empty else " = ..."
        lines.append(f"{parameter.name}: {parameter.annotation}{default}")
    body = "".join(f"    {line},\n" for line in lines)
    doc = textwrap.indent(f'r"""{function.__doc__}\n"""', "    ")
    return f"\ndef {name}(\n{body}) -> {signature.return_annotation}:\n{doc}\n"


if __name__ == "__main__":
    text = HEAD + f"\n__all__ = {operations.__all__}\n" + "".join(map(stub_of, operations.__all__))
    Path(sys.argv[1]).write_text(text, encoding="utf-8")
