import os
import subprocess
import sys
from pathlib import Path

import pytest

import nilas

EXAMPLES = Path(__file__).parent.parent / "examples"


@pytest.mark.skipif(
    "NILAS_HINDCAST" not in os.environ, reason="NILAS_HINDCAST names no folder of September 2018's files"
)
def test_the_hindcast_is_scored_and_drawn(tmp_path):
    files = [Path(os.environ["NILAS_HINDCAST"], name + ".nc") for name in ("concentration", "wind", "drift")]
    subprocess.run([sys.executable, EXAMPLES / "hindcast.py", *files, "100 km"], cwd=tmp_path, check=True)
    assert (tmp_path / "out/hindcast/floes.png").stat().st_size > 0
    with nilas.open_output(tmp_path / "out/hindcast") as output:
        assert "drift" in str(output.scores)
