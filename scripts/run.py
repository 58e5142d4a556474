"""Set up .venv if need be, then run rsconstants with the arguments given."""

import subprocess
import sys

from environment import ready

if __name__ == "__main__":
    # Each of these flags needs the extra of its own name.
    flags = {argument.partition("=")[0] for argument in sys.argv}
    python = ready(",".join(extra for extra in ("plot", "prove") if f"--{extra}" in flags))
    try:
        sys.exit(subprocess.call([python, "-m", "rsconstants", *sys.argv[1:]]))
    except KeyboardInterrupt:
        sys.exit(130)
