"""What can be asked. Each kind of problem holds its data exactly, and reduces itself to an LCP."""
