"""The rules of the house that import-linter can't state, and the lists that must name every package."""

import ast
import subprocess
import sys
import tomllib

import pytest

from tests.paths import ROOT

PACKAGES = sorted(path.parent.name for path in ROOT.glob("*/__init__.py") if path.parent.name != "tests")
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]
INNER_PACKAGES = ["tfs.mrs", "tfs.chart"]  # they lie in `tfs`, but are layers of their own


def package_of(module):
    for inner in INNER_PACKAGES:
        if f"{module}.".startswith(f"{inner}."):
            return inner
    return module.partition(".")[0]


def imported_names(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def trespasses(module, source):
    """The private modules and names of other packages that a module imports."""
    foreign = [name for name in imported_names(source) if package_of(name) not in (package_of(module), "__future__")]
    return [name for name in foreign if "._" in name]


@pytest.mark.parametrize(
    ("module", "source", "found"),
    [
        ("transfer._load", "from tfs._core import Core", ["tfs._core.Core"]),
        ("transfer._load", "def load():\n    from tfs import _core", ["tfs._core"]),
        ("tfs.mrs.scope", "import tfs._paths", ["tfs._paths"]),
        ("tfs.tdl._core", "import tfs._paths", []),
        ("transfer._load", "from tfs.internal import Core", []),
    ],
)
def test_a_trespass_is_seen(module, source, found):
    assert trespasses(module, source) == found


@pytest.mark.parametrize("package", PACKAGES)
def test_a_package_uses_only_the_interfaces_of_the_others(package):
    found = {}
    for path in (ROOT / package).rglob("*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        if names := trespasses(module, path.read_text(encoding="utf-8")):
            found[module] = names
    assert found == {}


def run_time_imports(source):
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            node.body = [ast.Pass()]
    return set(imported_names(ast.unparse(tree)))


@pytest.mark.parametrize(
    ("module", "users"),
    [
        (
            "tfs._structure",
            {"__init__", "_compare", "_consistent", "_core", "_generalize", "_grammar", "_override", "_render"}
            | {"_cuf", "tdl"},
        ),
        ("tfs._core", {"_cuf", "tdl", "internal"}),
    ],
)
def test_lower_layers_name_what_users_hold_only_in_annotations(module, users):
    """import-linter is told to overlook every import of these two."""
    importers = set()
    for path in (ROOT / "tfs").rglob("*.py"):
        if any(name.startswith(f"{module}.") for name in run_time_imports(path.read_text(encoding="utf-8"))):
            importers.add(path.relative_to(ROOT / "tfs").with_suffix("").parts[0])
    assert importers == users


@pytest.mark.parametrize("package", ["tfs", "cuf_parser", "transfer"])
def test_importing_a_package_leaves_the_slow_libraries_alone(package):
    code = (
        f"import sys, {package}; print(sorted({{'pydantic', 'rich', 'pysat', 'nltk', 'tomlkit'}} & sys.modules.keys()))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "[]\n"


def test_every_package_is_type_checked():
    assert sorted(SETTINGS["mypy"]["packages"]) == PACKAGES


def test_every_package_has_its_layer():
    outermost, *_inner = SETTINGS["importlinter"]["contracts"]
    assert sorted(outermost["layers"]) == PACKAGES


def test_every_package_has_its_examples_run():
    assert sorted(SETTINGS["pytest"]["ini_options"]["testpaths"]) == sorted([*PACKAGES, "tests"])


def test_mrss_can_be_used_without_transfer_or_the_cuf_parser():
    code = """
import sys
from tfs import Limits
from tfs.mrs.codecs import decode
from tfs.mrs.items import one_item
from tfs.mrs.scope import scoping_count

text = "[ TOP: h0 RELS: < [ rain LBL: h1 ARG0: e2 ] > HCONS: < h0 qeq h1 > ]"
print(scoping_count(decode(one_item(text, "simplemrs", Limits())), Limits()))
print(sorted({"transfer", "cuf_parser"} & sys.modules.keys()))
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == ["1", "[]"]
