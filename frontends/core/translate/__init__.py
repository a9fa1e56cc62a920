"""What translators share: grammars, precedence, patterns and type inference."""
