// RUN: sutra-opt %s --split-input-file --verify-diagnostics

func.func @main(%n: !vsa.int) -> !vsa.number {
  // expected-error @+1 {{expected one bool}}
  %p = prob.query "chance" : !vsa.number {
    vsa.yield %n
  }
  func.return %p : !vsa.number
}

// -----

func.func @main(%xs: !vsa.list<!vsa.int>) -> !vsa.int {
  // expected-error @+1 {{expected a count of 1 or more}}
  %x = worlds.across 0, %xs : !vsa.int
  func.return %x : !vsa.int
}
