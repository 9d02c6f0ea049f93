"""The `tenon` command, which the package carries as a program of its own."""

import os
import sys
from pathlib import Path
from typing import NoReturn

PROGRAM = Path(__file__).with_name("tenon")


def main() -> NoReturn:
    os.execv(PROGRAM, ["tenon", *sys.argv[1:]])
