"""Compile the kernel and the chart's inner loops. Everything else is in pyproject.toml.

Their sources are plain Python, with C types in a `.pxd`. Each is copied to a module with a name of its own, so that
both forms can be installed. The chart's files are joined into one module, within which calls can be inlined. A name in
capitals for a whole number becomes a constant of C, which unlike a variable needn't be read again after every write.
"""

import hashlib
import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNEL = [Path("tfs/_kernel.py"), Path("tfs/_kernel.pxd")]
CHART = [*sorted(Path("tfs/chart/_loops").glob("[a-z]*.py")), Path("tfs/chart/_loops/types.pxd")]
COPIES = Path("build/compiled")

# Once joined, the files need not import from one another, and they get the compiled kernel through the `.pxd`.
NEEDLESS_IMPORT = re.compile(r"^from (__future__|tfs\.chart\._loops\.\w+|tfs\.internal) import (\([^)]*\)|.*)$", re.M)
NUMBER = re.compile(r"^(?P<name>[A-Z_]+) = (?P<value>-?[\d_]+)(  #.*)?$", re.M)


def extension(name: str, files: list[Path], stamped: list[Path]) -> Extension:
    """The last of the files has the C types. The module holds a digest of the `stamped` ones."""
    *sources, types = (file.read_text(encoding="utf-8") for file in files)
    digest = hashlib.sha256(b"".join(file.read_bytes() for file in stamped)).hexdigest()
    parts = [
        "from __future__ import annotations",
        *(NUMBER.sub("", NEEDLESS_IMPORT.sub("", source)) for source in sources),
        f'SOURCE_DIGEST = "{digest}"\n',
    ]
    numbers = [number for source in sources for number in NUMBER.finditer(source)]
    constants = "".join(f"    {number['name']} = {int(number['value'])}\n" for number in numbers)
    copy = COPIES.joinpath(*name.split(".")).with_suffix(".py")
    copy.parent.mkdir(parents=True, exist_ok=True)
    copy.with_name("__init__.py").touch()
    write_if_new(copy, "\n".join(parts))
    write_if_new(copy.with_suffix(".pxd"), f"{types}\n\ncdef enum:\n{constants}")
    return Extension(name, [copy.as_posix()], extra_compile_args=compiler_flags())


def compiler_flags() -> list[str]:
    """Bounds checks make small functions look large, and without these gcc doesn't inline them. Clang ignores them."""
    if os.name == "nt" or "CFLAGS" in os.environ:
        return []
    limits = ["max-inline-insns-single=1500", "inline-unit-growth=100", "large-function-growth=1000"]
    return ["-O2", "-g0", *(f"--param={limit}" for limit in limits)]


def write_if_new(path: Path, text: str) -> None:
    """A file that is left alone isn't compiled again."""
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.write_text(text, encoding="utf-8")


extensions = cythonize(
    [extension("tfs._kernel_c", KERNEL, KERNEL), extension("tfs.chart._loops_c", CHART, KERNEL + CHART)],
    include_path=[COPIES.as_posix()],
    compiler_directives={
        "language_level": 3,
        "boundscheck": True,
        "wraparound": False,
        "initializedcheck": False,
        "annotation_typing": False,
        "infer_types": True,
    },
)
for compiled in extensions:
    compiled.optional = True  # without a C compiler, the sources run as they are; cythonize() would reset this

setup(ext_modules=extensions, options={"build_ext": {"parallel": len(extensions)}})
