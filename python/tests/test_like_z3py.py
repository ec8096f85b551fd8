"""The same programs print the same under z3py and under fpria."""

import subprocess
import sys
from pathlib import Path

import pytest


def output(source):
    return subprocess.run(
        [sys.executable, "-"], input=source, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).with_name("programs").glob("*.py")), ids=lambda it: it.stem
)
def test_program(path):
    source = path.read_text()
    assert "from z3 import *" in source
    assert output(source.replace("from z3 import *", "from fpria import *")) == output(source)
