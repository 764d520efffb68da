"""What a release has offered keeps working: the public names, the commands, and the stored formats.

`public.txt` is the record. When something public is added, add its line; never remove or change one.
"""

import dataclasses
import inspect
from pathlib import Path

import cuf_parser
import hierarchies
import tfs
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


def offered():
    for package in (hierarchies, tfs, tfs.tdl, cuf_parser, transfer):
        for name in package.__all__:
            value, full = getattr(package, name), f"{package.__name__}.{name}"
            yield from parameters(full, value) if inspect.isroutine(value) else [full]
            if inspect.isclass(value) and package is not hierarchies:
                fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
                for member in {*vars(value), *fields, *inspect.get_annotations(value)}:
                    if not member.startswith("_"):
                        method = getattr(value, member, None)
                        yield from (
                            parameters(f"{full}.{member}", method)
                            if inspect.isfunction(method)
                            else [f"{full}.{member}"]
                        )
    for name, command in {"": app, **app.commands}.items():
        yield from (f"tfs {name} {flag}".replace("  ", " ") for parameter in command.params for flag in parameter.opts)


def test_the_public_names_and_commands_are_those_on_record():
    assert sorted(offered()) == (HERE / "public.txt").read_text(encoding="utf-8").splitlines()


def test_the_stored_samples_still_open():
    grammar = cuf_parser.load(STORED / "grammar.cuf")
    assert grammar.from_json((STORED / "structure.json").read_text(encoding="utf-8")) == grammar["sample"]
    assert transfer.run_suite(STORED / "suite.toml").passed
    assert next(transfer.load(STORED / "rules.vit").readings("[l1:hund(i1)]")).encode("labelled") == "[l1:pet(i1)]"
    assert tfs.tdl.load(STORED / "types.tdl")["twice"].shares("[0]", "[1]")
