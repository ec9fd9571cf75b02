import sys

from hardy_gui.cli import main

sys.exit(main())
