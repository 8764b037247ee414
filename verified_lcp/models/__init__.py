"""Nonlinear problems, quadratic programs and games, each brought to the same rules."""
