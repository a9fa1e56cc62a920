// RUN: sutra-opt %s -p inline --verify-diagnostics

// expected-error @+1 {{expected 'declared' to have one block}}
func.func private @declared()
