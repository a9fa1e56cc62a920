"""`sutra serve`: `routes` picks the functions, `app` reads requests, `batching` runs them, `schemas` describes them."""
