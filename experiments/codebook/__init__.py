"""`nearest_string` over many real words: exact search beside HNSW."""
