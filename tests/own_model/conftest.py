from tests.data.conftest import mirror, panel  # noqa: F401
