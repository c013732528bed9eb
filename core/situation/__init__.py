"""What is known about an incident, in terms that no catalog owns."""
