from tests.cli.conftest import folder, sh  # noqa: F401
