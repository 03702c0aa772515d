"""The `cuspcam` command of a pip installation, which keeps the executable inside the package."""

import os
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).with_name("bin") / "cuspcam"
    os.execvp(program if program.exists() else "cuspcam", ["cuspcam", *sys.argv[1:]])


if __name__ == "__main__":
    main()
