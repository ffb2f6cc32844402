import sys

from numexplorer.cli import main

sys.exit(main())
