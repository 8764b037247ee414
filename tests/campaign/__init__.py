"""The soundness campaign: generated problems and altered certificates, judged by an exact oracle."""
