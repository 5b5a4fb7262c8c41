import pytest

from tests.publish.browser import opened_page


@pytest.fixture(scope="module")
def page():
    yield from opened_page()
