"""The trusted part of the prover: only a rule in this package can make a fact or a claim."""
