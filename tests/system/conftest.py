import os
import tempfile

import harness
import pytest
from harness import turbulence

SKIPPED = 77  # as CTest is told


def pytest_sessionstart():
    if os.environ.get("WRAITH_TEST_NEEDS_GPU"):
        with tempfile.TemporaryDirectory() as folder:
            summary = turbulence(folder).run("--device", "cuda", "--check")
        if "warning" in summary:
            pytest.exit(summary.split("warning: ")[1], SKIPPED)


@pytest.fixture(params=["upstream", "rk3", "rk4"])
def each_scheme(request, monkeypatch):
    """Repeats a test with that scheme in each of its runs."""
    flags = [*harness.RUN_FLAGS, "--set", f"wraith.scheme={request.param}"]
    monkeypatch.setattr(harness, "RUN_FLAGS", flags)
    return request.param
