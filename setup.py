"""Compile tfs/_kernel.py under the name tfs._kernel_c. Everything else is in pyproject.toml."""

import hashlib
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

source, types = (Path("tfs", "_kernel").with_suffix(suffix).read_bytes() for suffix in (".py", ".pxd"))
stamp = f'\nSOURCE_DIGEST = "{hashlib.sha256(source + types).hexdigest()}"\n'

# Cython pairs a module with the .pxd of its own name, so both are copied.
copy = Path("build", "kernel", "tfs", "_kernel_c.py")
copy.parent.mkdir(parents=True, exist_ok=True)
copy.with_name("__init__.py").touch()
copy.write_bytes(source + stamp.encode())
copy.with_suffix(".pxd").write_bytes(types)

extensions = cythonize(
    [Extension("tfs._kernel_c", [copy.as_posix()])],
    compiler_directives={
        "language_level": 3,
        "boundscheck": True,
        "wraparound": False,
        "initializedcheck": False,
        "annotation_typing": False,
        "infer_types": True,
    },
)
for extension in extensions:
    extension.optional = True  # without a C compiler, the kernel runs uncompiled; cythonize() would reset this

setup(ext_modules=extensions)
