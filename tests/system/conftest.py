import os
import tempfile

import pytest
from harness import turbulence

SKIPPED = 77  # as CTest is told


def pytest_sessionstart():
    if os.environ.get("WRAITH_TEST_NEEDS_GPU"):
        with tempfile.TemporaryDirectory() as folder:
            summary = turbulence(folder).run("--device", "cuda", "--check")
        if "warning" in summary:
            pytest.exit(summary.split("warning: ")[1], SKIPPED)
