"""What all workspaces share: the main window, the session, theme, dialogs, printing."""
