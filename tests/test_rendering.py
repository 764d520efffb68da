import html
import io
import json
import os
import re
import shutil
import subprocess

import pytest
from rich.cells import cell_len
from rich.console import Console

import cuf_parser
import tfs
import transfer

NASTY = "_&%#$\\{}[]<>\"(a+b)|~^!--[bold]x[/]\x1b[31m'"
QUOTED = NASTY.replace("\\", "\\\\").replace('"', '\\"').replace("'", "\\'")
SIGNATURE = f"""
sign :: AGR: agr, SUBJ: sign, ARGS: list, 名前: top, '{QUOTED}': top.
agr :: NUM: num.  num = {{sg, pl}}.  sign = word | phrase.  sign = 名詞 | '{QUOTED}'.
"""
TERMS = [
    "X & AGR: (A & NUM: sg) & SUBJ: (AGR: A & SUBJ: X)",
    'ARGS: [[sg, []], [AGR: _ | T], "x" | _] & SUBJ: ARGS: T & 名前: (L & [sg | L])',
    f"'{QUOTED}' & '{QUOTED}': \"{QUOTED}\" & ARGS: [A, ~A]",
    "SUBJ: " * 30 + "ARGS: [AGR: NUM: pl]",
]
JAPANESE = '名詞 & 名前: ["日本語の長い名前がここに入ります日本語の長い名前", 名詞 & 名前: "犬"]'


@pytest.fixture(scope="module")
def g():
    return cuf_parser.loads(SIGNATURE)


def test_golden_drawings(g):
    assert tfs.render(g.term(TERMS[0])).split("\n") == [
        "[1] ⎡sign                 ⎤",
        "    ⎢AGR   [2] ⎡agr     ⎤ ⎥",
        "    ⎢          ⎣NUM  sg ⎦ ⎥",
        "    ⎢SUBJ  ⎡sign      ⎤   ⎥",
        "    ⎢      ⎢AGR   [2] ⎥   ⎥",
        "    ⎣      ⎣SUBJ  [1] ⎦   ⎦",
    ]
    lists = g.term("[[sg, []], [pl | T], T, L & [sg | L] | _]")
    assert tfs.render(lists) == "⟨ ⟨ sg, ⟨ ⟩ ⟩, ⟨ pl | [1] list ⟩, [1], [2] ⟨ sg | [2] ⟩, … ⟩"
    assert tfs.render(g.term("NUM: sg"), ascii_only=True) == "/agr     \\\n\\NUM  sg /"


def brackets_line_up(lines):
    """Under every top or middle piece of a bracket stands the next piece of the same bracket."""
    grid = [{cell_len(line[:n]): character for n, character in enumerate(line)} for line in lines]
    following = {"⎡": "⎢⎣", "⎢": "⎢⎣", "⎤": "⎥⎦", "⎥": "⎥⎦"}
    return all(
        below.get(x, " ") in following[c]
        for row, below in zip(grid, [*grid[1:], {}], strict=True)
        for x, c in row.items()
        if c in following
    )


@pytest.mark.parametrize("width", [24, 40, 100])
@pytest.mark.parametrize("term", [*TERMS, JAPANESE], ids=range(5))
def test_drawings_fit_and_stay_aligned(g, term, width):
    drawn = tfs.render(g.term(term), width=width)
    assert brackets_line_up(drawn.split("\n")) and max(map(cell_len, drawn.split("\n"))) <= width
    plain = tfs.render(g.term(term), width=width, ascii_only=True)
    assert plain.isascii() and max(map(len, plain.split("\n"))) <= width
    console = Console(file=io.StringIO(), width=width, force_terminal=True, color_system="standard", no_color=False)
    console.print(g.term(term))
    assert "\x1b[" in console.file.getvalue()
    assert [
        line.rstrip() for line in re.sub(r"\x1b\[[\d;]+m", "", console.file.getvalue()).splitlines()
    ] == drawn.split("\n")


def test_depth_and_hidden_features(g):
    a = g.term(TERMS[0])
    assert tfs.render(a, "cuf", hide=["subj"]) == "sign & AGR: (agr & NUM: sg)"
    assert "NUM" not in tfs.render(a, depth=1) and "agr …" in tfs.render(a, depth=1)


def test_names_and_strings_stay_text(g):
    a, shown = g.term(TERMS[2]), QUOTED.replace("\x1b", "\\u001b").replace("\\'", "'")
    assert g.term(tfs.render(a, "cuf")) == g.from_json(tfs.render(a, "json")) == a
    drawings = [tfs.render(a, format, width=300) for format in ("avm", "cuf", "json", "latex", "html")]
    drawings += [tfs.render(g.types, format) for format in ("tree", "dot", "html")]
    assert not any("\x1b" in each for each in drawings)
    assert f'"{shown}"' in drawings[0] and f'"{shown}"' in [node["type"] for node in json.loads(drawings[2])["nodes"]]
    assert f'"{shown}"' in html.unescape(re.sub(r"<[^<>]*>", "", drawings[4]))
    assert set(re.findall(r"</?(\w*)", drawings[4] + drawings[7])) <= {
        "div",
        "span",
        "style",
        "ul",
        "li",
        "details",
        "summary",
    }


def test_the_hierarchy_keeps_cross_classifications_apart():
    types = cuf_parser.loads("t = a | b.  t = c | d.  a :: G: t.  e < a & c.").types
    assert str(types.diagram("t")).split("\n")[1:] == [
        "t",
        "├─ dimension 1",
        "│  ├─ a  [G: t]",
        "│  │  └─ e  (also under c)",
        "│  └─ b",
        "└─ dimension 2",
        "   ├─ c",
        "   │  └─ e  (shown elsewhere)",
        "   └─ d",
    ]
    assert "4 subtypes not shown" in str(types.diagram("t", depth=0))


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_names_as_text(g):
    assert NASTY.replace("\x1b", "\\u001b") in html.unescape(tfs.render(g.types, "svg"))


def has_langsci_avm():
    return bool(
        shutil.which("kpsewhich") and subprocess.run(["kpsewhich", "langsci-avm.sty"], capture_output=True).stdout
    )


@pytest.mark.slow
@pytest.mark.skipif(
    not (shutil.which("pdftotext") and has_langsci_avm()), reason="needs TeX with langsci-avm, and pdftotext"
)
@pytest.mark.parametrize("engine", ["pdflatex", "xelatex"])
def test_latex_compiles_and_shows_the_text(g, engine, tmp_path):
    if not shutil.which(engine):
        pytest.skip(f"needs {engine}")
    rule = transfer.load("verbmobil").rules[0]
    for value in [
        *(g.term(term.replace("名前", "ARGS").replace("ARGS: (L", "SUBJ: SUBJ: ARGS: (L")) for term in TERMS),
        rule,
        g.term(TERMS[2]),
    ]:
        (tmp_path / "a.tex").write_text(tfs.render(value, "latex", document=True), encoding="utf-8")
        done = subprocess.run(
            [engine, "-halt-on-error", "-interaction=nonstopmode", "a.tex"], cwd=tmp_path, capture_output=True
        )
        assert done.returncode == 0, done.stdout.decode(errors="replace")[-1500:]
    text = subprocess.run(["pdftotext", "a.pdf", "-"], cwd=tmp_path, capture_output=True, text=True).stdout
    assert '_&%#$\\\\{}[]<>\\"(a+b)|~^!--[bold]x[/]' in text.replace(" ", "")


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_hovering_over_a_tag_lights_its_partners(g, tmp_path):
    """A page can't move the pointer, so a class stands in for `:hover`."""
    script = """<script>document.querySelector(".tfs-t2").classList.add("pointed");
    document.title = [...document.querySelectorAll(".tfs-tag")]
        .map(tag => tag.textContent + (getComputedStyle(tag).backgroundColor.endsWith(", 0)") ? "-" : "+"))
        .join(" ");</script>"""
    page = (
        tfs.render(g.term(TERMS[0]), "html", document=True)
        .replace(":hover", ".pointed")
        .replace("</body>", script + "</body>")
    )
    (tmp_path / "a.html").write_text(page)
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={tmp_path}/profile",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    done = subprocess.run(
        ["chromium", *flags, "--dump-dom", (tmp_path / "a.html").as_uri()], capture_output=True, text=True, timeout=120
    )
    assert "<title>1- 2+ 2+ 1-</title>" in done.stdout
