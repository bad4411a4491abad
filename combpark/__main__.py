"""``python -m combpark``."""

import sys

from combpark.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
