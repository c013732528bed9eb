"""One call: what was typed, answered and chosen, and everything that follows from it."""
