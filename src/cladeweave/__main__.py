import sys

from cladeweave._front.cli import main

sys.exit(main())
