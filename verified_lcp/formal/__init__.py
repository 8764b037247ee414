"""The checker that is proved in Lean: building it, running it, and writing theorems for Lean's kernel."""
