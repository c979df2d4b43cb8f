#!/usr/bin/env python3
"""Run the commands in the README and in the pages that teach by example, so that they stay true.

Usage: scripts/check_docs.py [PAGE...]

Each command in a page's sh blocks must succeed, under pipefail, in a scratch folder that has the
repository's tests and scripts. Commands that build or install, and any that would reach a machine, are
passed over. It builds the filters, and gets the other programs that the pages use from Debian.
"""

import re
import shlex
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import ROOT, build, install_programs, shell

PAGES = [
    ROOT / "README.md",
    *(ROOT / f"docs/{name}.md" for name in ("cookbook", "arc-fit", "jobs", "limbs", "surfaces")),
]
PACKAGES = {"mlr": "miller", "gnuplot": "gnuplot-nox", "parallel": "parallel", "make": "make"}
PASSED_OVER = re.compile(r"^(cargo|git|make -C|scripts/)|\bdnc-send\b(?!.*--dry-run)", re.DOTALL)
# Other people's files that the pages name, and how to make one of ours to stand in for each.
STAND_INS = {
    "e387.dat": "cat scripts/recipes/naca2412.dat",
    "Example.AOP": "xform --close tests/data/limb.csv | curve-export --to aop",
}


def commands(page: Path) -> Iterator[str]:
    """Each ends with its line, unless that ends in a backslash or a pipe, or opens a here-document."""
    for block in re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
        for found in re.finditer(r"^[^\n]*<<.*?^EOF$|^[^#\n].*?(?<![\\|])$", block, re.MULTILINE | re.DOTALL):
            yield found[0]


def check(page: Path, folder: str) -> Iterator[bool]:
    for name in ("tests", "scripts"):
        Path(folder, name).symlink_to(ROOT / name)
    for name, script in STAND_INS.items():
        Path(folder, name).write_text(shell(script, quiet=True))
    for command in commands(page):
        if PASSED_OVER.search(command):
            continue
        try:
            shell(f"set -e; cd {shlex.quote(folder)}\n{command}", quiet=True)
            yield True
        except RuntimeError as error:
            print(f"FAILED {page.name}: {error}")
            yield False


def main() -> int:
    install_programs(PACKAGES)
    build()
    results: list[bool] = []
    for page in [Path(name) for name in sys.argv[1:]] or PAGES:
        with tempfile.TemporaryDirectory() as folder:
            results += check(page, folder)
    print(f"docs: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
