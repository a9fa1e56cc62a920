// RUN: sutra-opt %s -p 'limit-loops{capacity=0}' --verify-diagnostics

// expected-error @unknown {{capacity must be a whole number from 1}}
func.func @main() {
  func.return
}
