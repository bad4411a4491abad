import pytest

from tests.conftest import clean_registries  # noqa: F401


@pytest.fixture(autouse=True)
def each_page_starts_afresh(clean_registries):  # noqa: F811
    """A page may register maps and statistics."""
