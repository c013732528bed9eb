"""From a Situation to a keyword: the decision table, and the wizard that is derived from it."""
