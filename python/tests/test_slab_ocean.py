import re
import signal
import subprocess
import sys
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"


def test_only_the_wind_changes_the_momentum_of_ice_and_slab():
    printed = subprocess.check_output([sys.executable, EXAMPLES / "slab_ocean.py", "opencl", "3"], text=True)
    assert "opencl" in printed.lower()
    assert float(re.search(r"of the water (\S+)\n", printed)[1]) > 0.05
    assert float(re.search(r"relative error (\S+)", printed)[1]) < 1e-6


def test_ctrl_c_ends_the_example():
    command = [sys.executable, EXAMPLES / "slab_ocean.py", "opencl", "1e5"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as example:
        try:
            example.stdout.readline()
            example.send_signal(signal.SIGINT)
            assert example.communicate(timeout=120)[1].endswith("KeyboardInterrupt\n")
        finally:
            example.kill()
    assert example.returncode == -signal.SIGINT
