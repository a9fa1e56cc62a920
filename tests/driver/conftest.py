from tests.cli.conftest import folder, sh, source  # noqa: F401
