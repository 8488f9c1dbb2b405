import pytest


@pytest.fixture
def saved(tmp_path):
    """Saves bytes or text under a name that, by default, says nothing of the format."""

    def save(content, name="recording"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save
