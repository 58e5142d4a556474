"""Set up .venv if need be, then run the tests. Arguments go to pytest."""

import subprocess
import sys

from environment import ROOT, ready

if __name__ == "__main__":
    command = [ready("dev"), "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "-q"]
    sys.exit(subprocess.call([*command, *sys.argv[1:]], cwd=ROOT))
