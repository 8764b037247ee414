"""What every layer needs: the input error, the limits on input, the clock, and atomic writes."""
