"""Puts the engine's jar into the package, and gives the package the engine's version."""

import os
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

CHECKOUT = Path(__file__).resolve().parent.parent


class BuildWithJar(build_py):
    def run(self):
        super().run()
        jar = os.environ.get("NILAS_JAR")
        if not jar:
            # The launcher builds its jar if that is missing or stale.
            subprocess.run([CHECKOUT / "nilas", "--version"], check=True)
            jar = CHECKOUT / "target" / "nilas-launcher.jar"
        package = Path("src" if self.editable_mode else self.build_lib, "nilas")
        (package / "nilas.jar").unlink(missing_ok=True)
        self.copy_file(str(jar), str(package / "nilas.jar"))


if not (CHECKOUT / "pom.xml").exists():
    raise SystemExit(
        f"{CHECKOUT} holds no pom.xml. Install from python/ in a whole checkout of Nilas, or from a wheel."
    )

setup(
    version=ElementTree.parse(CHECKOUT / "pom.xml").findtext("{*}version"),
    cmdclass={"build_py": BuildWithJar},
    # The jar holds native libraries.
    options={"bdist_wheel": {"plat_name": "linux_x86_64"}},
)
