"""Entry point: the window, or one command."""

import gc
import sys

if __name__ == "__main__":
    # A bundle has no interpreter to start, so it starts itself as a child (core/children.py).
    if sys.argv[1:] in (["--parse-table"], ["--recognise"]):
        from core.children import serve

        serve(sys.argv[1])
    else:
        gc.disable()  # for the imports; `cli` decides how it goes on
        from ui.cli import main

        main()
