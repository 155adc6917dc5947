"""These tests run in every process of a job, on the package that Python finds."""

import os
from pathlib import Path

import pytest


@pytest.fixture
def folder(request):
    """One that all ranks share."""
    path = Path(os.environ["WRAITH_TEST_FOLDER"]) / "a run's folder" / request.node.name
    path.mkdir(parents=True, exist_ok=True)
    return path
