"""Entry point: the window, or one command."""

from ui.cli import main

if __name__ == "__main__":
    main()
