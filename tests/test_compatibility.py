"""What a release has offered keeps working: the public names, the commands, and the stored formats.

`public.txt` is the record. When something public is added, add its line; never remove or change one.
"""

import dataclasses
import inspect
from pathlib import Path

import cuf_parser
import hierarchies
import tfs
import tfs.chart
import tfs.tdl
import transfer
from tfs_cli._commands import app

HERE = Path(__file__).resolve().parent
STORED = HERE / "stored"


def parameters(name, function):
    yield name
    try:
        found = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    except ValueError:  # a compiled function may not tell
        return
    for number, each in enumerate(found):
        if each.kind is each.KEYWORD_ONLY:
            yield f"{name}({each.name}=)"
        elif each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{name}({number}: {each.name})"


def members(name, class_):
    names = set()
    for owner in class_.__mro__:
        if owner is class_ or owner.__module__.startswith("tfs.chart._"):  # a base class that isn't public itself
            names.update(vars(owner), inspect.get_annotations(owner))
    if dataclasses.is_dataclass(class_):
        names.update(field.name for field in dataclasses.fields(class_))
    for member in names:
        if member.startswith("_"):
            continue
        value = getattr(class_, member, None)
        if inspect.isfunction(value):
            yield from parameters(f"{name}.{member}", value)
        else:
            yield f"{name}.{member}"


def public_names(package):
    for name in package.__all__:
        value = getattr(package, name)
        full_name = f"{package.__name__}.{name}"
        if inspect.isroutine(value):
            yield from parameters(full_name, value)
        else:
            yield full_name
        if inspect.isclass(value) and package is not hierarchies:  # its classes are on record under `tfs`
            yield from members(full_name, value)


def options(name, command):
    for parameter in command.params:
        for flag in parameter.opts:
            yield f"{name} {flag}"


def offered():
    for package in (hierarchies, tfs, tfs.chart, tfs.tdl, cuf_parser, transfer):
        yield from public_names(package)
    yield from options("tfs", app)
    for name, command in app.commands.items():
        yield from options(f"tfs {name}", command)


def test_the_public_names_and_commands_are_those_on_record():
    assert sorted(offered()) == (HERE / "public.txt").read_text(encoding="utf-8").splitlines()


def test_the_stored_samples_still_open():
    grammar = cuf_parser.load(STORED / "grammar.cuf")
    assert grammar.from_json((STORED / "structure.json").read_text(encoding="utf-8")) == grammar["sample"]
    for name, count in (("suite", 1), ("parsing", 2), ("translation", 2)):
        assert [item.problems for item in transfer.run_suite(STORED / f"{name}.toml").items] == [()] * count
    assert next(transfer.load(STORED / "rules.vit").readings("[l1:hund(i1)]")).encode("labelled") == "[l1:pet(i1)]"
    assert tfs.tdl.load(STORED / "types.tdl")["twice"].shares("[0]", "[1]")
