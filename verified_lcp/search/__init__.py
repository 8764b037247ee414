"""Search for guesses and witnesses. Nothing here is trusted: a mistake costs time, never a false claim."""
