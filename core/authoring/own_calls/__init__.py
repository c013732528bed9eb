"""A centre's table of reports and keywords: reading it, measuring on it, and taking it as examples."""
