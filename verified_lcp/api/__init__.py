"""The entry points, which read their arguments, and the results that they return."""
