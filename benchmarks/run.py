"""Measure each piece of work beside its peer, and print one table."""

from __future__ import annotations

import argparse
import platform
import sys
from importlib import import_module

from harness import DATA, SHARED, process
from registry import BENCHMARKS
from rows import SUBJECTS

HEADINGS = ["Work", "Measured", "Beside", "Result", "Must", "Aim", "Verdict"]
NO_DATA = f"for want of the DELPH-IN data in {SHARED} (set TFS_SHARED)"


def can_run(name: str) -> bool:
    return DATA.is_dir() or not BENCHMARKS[name].needs_data


def names_asked_for() -> list[str]:
    """The names on the command line. One that can't be measured ends the run, with status 2."""
    known = ", ".join(BENCHMARKS)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"run only these of: {known}")
    names: list[str] = parser.parse_args().names
    for name in names:
        if name not in BENCHMARKS:
            parser.error(f"unknown benchmark {name}; choose from {known}")
        if not can_run(name):
            parser.error(f"can't run {name}, {NO_DATA}")
    return names


def print_line(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    for subject in SUBJECTS:
        import_module(f"rows.{subject}")
    names = names_asked_for() or list(BENCHMARKS)
    version = process(sys.executable, "-m", "tfs_cli", "--version").output.strip()
    print(f"Python {platform.python_version()}, {platform.machine()}, {version}\n")
    print_line(HEADINGS)
    print("|" + "---|" * len(HEADINGS))
    for name in filter(can_run, names):
        for row in BENCHMARKS[name].measure():
            print_line(row.cells())
    skipped = [name for name in names if not can_run(name)]
    if skipped:
        print(f"\nSkipped {NO_DATA}: {', '.join(skipped)}")


if __name__ == "__main__":
    main()
