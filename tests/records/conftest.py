import pytest

from wallkit.records import read_record


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, encoding="utf-8", file="motion.txt", **options):
        (tmp_path / file).write_bytes(text.encode(encoding))
        return read_record(tmp_path / file, **options)

    return write_and_read
