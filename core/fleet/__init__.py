"""From a chain to real vehicles: the fleet, its files, and the proposal. See docs/dispatch.md."""
