import pytest

from tests.tfs_cli.lsp.editor import Editor


@pytest.fixture(scope="package")
def running_editor():
    editor = Editor()
    yield editor
    assert editor.quit() == 0


@pytest.fixture
def editor(running_editor, tmp_path):
    """The tests share a server, as a day's grammars do. Each has a folder of its own."""
    running_editor.folder = tmp_path
    running_editor.shown.clear()
    yield running_editor
    for uri in list(running_editor.texts):
        running_editor.close(uri)
    assert running_editor.shown == []
