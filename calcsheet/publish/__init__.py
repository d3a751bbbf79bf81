"""Templates, formats and PDF engines."""
