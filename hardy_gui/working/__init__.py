"""Results turned into what a person writes."""
