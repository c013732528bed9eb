"""The Notruf workspace, and the panes that drills and incidents share with it."""
