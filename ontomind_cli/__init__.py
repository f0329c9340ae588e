"""The command line of OntoMinD: commands, terminal output and the embedded server, over the library `ontomind`.

Nothing here is public. What release 0.1 had here still imports: see `moved`.
"""

import sys

from ontomind import __version__ as __version__
from ontomind_cli.moved import MovedModules

# First, or the usual finder would run a moved package's modules a second time, under their old names.
sys.meta_path.insert(0, MovedModules())
