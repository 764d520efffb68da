"""The LaTeX that is written compiles."""

import shutil
import subprocess

import pytest

import cuf_parser
import tfs
import transfer
from tests.tfs.draw.samples import SIGNATURE, TERMS


def has_langsci_avm():
    return bool(
        shutil.which("kpsewhich") and subprocess.run(["kpsewhich", "langsci-avm.sty"], capture_output=True).stdout
    )


@pytest.mark.slow
@pytest.mark.skipif(
    not (shutil.which("pdftotext") and has_langsci_avm()), reason="needs TeX with langsci-avm, and pdftotext"
)
@pytest.mark.parametrize("engine", ["pdflatex", "xelatex", "lualatex"])
def test_latex_compiles_and_shows_the_text(g, engine, tmp_path):
    if not shutil.which(engine):
        pytest.skip(f"needs {engine}")
    (rule,) = [rule for rule in transfer.load("verbmobil").rules if rule.name == "gern_like"]
    reading, *_others = transfer.load("verbmobil").readings("[ RELS: < [ termin LBL: h1 INST: x2 ] > ]")
    for value in [
        *(g.term(term.replace("名前", "ARGS").replace("ARGS: (L", "SUBJ: SUBJ: ARGS: (L")) for term in TERMS),
        rule,
        reading,
        cuf_parser.loads(SIGNATURE.replace("名前", "NAME").replace("名詞", "noun") + "both < word & noun.").types,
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
@pytest.mark.skipif(not (shutil.which("pdftotext") and has_langsci_avm()), reason="needs TeX and pdftotext")
@pytest.mark.parametrize("engine", ["pdflatex", "xelatex", "lualatex"])
def test_no_two_characters_merge(g, engine, tmp_path):
    """These are the pairs that TeX's fonts make one sign of."""
    if not shutil.which(engine):
        pytest.skip(f"needs {engine}")
    pairs = "a,,b<<c>>d--e---f''g``h!`i?`j"
    (tmp_path / "a.tex").write_text(tfs.render(g.term(f'"{pairs}"'), "latex", document=True), encoding="utf-8")
    subprocess.run([engine, "-interaction=nonstopmode", "a.tex"], cwd=tmp_path, capture_output=True, check=True)
    text = subprocess.run(["pdftotext", "a.pdf", "-"], cwd=tmp_path, capture_output=True, text=True).stdout
    assert pairs in text.replace(" ", "")


def test_each_space_of_a_string_is_set(g):
    assert r"a \mbox{} \mbox{} b" in tfs.render(g.term('"a   b"'), "latex")
