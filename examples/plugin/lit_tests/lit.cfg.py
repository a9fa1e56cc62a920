"""With the plugin installed, run `lit lit_tests`."""

import os
import sysconfig

import lit.formats

config = globals()["config"]  # lit provides it
config.name = "Tally"
config.test_format = lit.formats.ShTest()
config.suffixes = [".mlir"]
config.environment["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
config.environment["PYTHONPATH"] = os.environ.get("PYTHONPATH", "")
