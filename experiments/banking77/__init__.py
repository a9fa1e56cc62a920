"""Intent classification on Banking77: `sutra train` with its defaults, beside what one would write by hand."""
