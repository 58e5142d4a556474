"""Set up .venv if need be, then run rsconstants with the arguments given."""

import subprocess
import sys

from environment import ready

if __name__ == "__main__":
    plotting = any(argument.startswith("--plot") for argument in sys.argv)
    python = ready("plot" if plotting else "")
    try:
        sys.exit(subprocess.call([python, "-m", "rsconstants", *sys.argv[1:]]))
    except KeyboardInterrupt:
        sys.exit(130)
