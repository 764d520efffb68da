import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the real grammars and oracles in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def command():
    """Run `tfs` in a process of its own. No run may end in a traceback."""

    def run(*arguments, input="", env=None, cwd=None, timeout=240):
        done = subprocess.run(
            [sys.executable, "-m", "tfs_cli", *map(str, arguments)],
            input=input.encode() if isinstance(input, str) else input,
            capture_output=True,
            env={**os.environ, "TFS_DEBUG": "1", "COLUMNS": "100", "PYTHONIOENCODING": "utf-8", **(env or {})},
            cwd=cwd,
            timeout=timeout,
        )
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run
