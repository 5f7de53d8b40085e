"""The language of claims: parsing, the vocabulary, the interpreter and its arithmetic."""
