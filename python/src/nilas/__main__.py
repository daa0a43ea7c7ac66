"""`python -m nilas` is the `nilas` command, run from the package's own jar."""

import os
import shutil
import sys

from nilas import _jvm

home = os.environ.get("JAVA_HOME")
java = shutil.which(f"{home}/bin/java" if home else "java")
if java is None:
    sys.exit(_jvm.NO_JAVA)
os.execv(java, [java, *_jvm.options(), "-jar", str(_jvm.jar()), *sys.argv[1:]])
