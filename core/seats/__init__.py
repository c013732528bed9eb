"""Several seats on one store: steps, the outbox, and what a seat sees. See docs/server.md."""
