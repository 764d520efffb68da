import pytest

from tests.tfs.chart.generating.english import generator_in


@pytest.fixture(params=["tdl", "cuf"], scope="session")
def notation(request):
    return request.param


@pytest.fixture(scope="session")
def english(notation, tmp_path_factory):
    return generator_in(notation, tmp_path_factory.mktemp("english"))
