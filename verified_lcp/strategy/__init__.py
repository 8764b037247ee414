"""Which search meets which rule, when, and at what cost. Nothing here is trusted."""
