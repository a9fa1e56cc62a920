// RUN: sutra-opt %s --split-input-file -p recursion-to-loop --verify-diagnostics

func.func @endless(%n: !vsa.int) -> !vsa.int {
  // expected-error @+1 {{this recursion never ends: every path through 'endless'}}
  %r = func.call @endless(%n) : (!vsa.int) -> !vsa.int
  func.return %r : !vsa.int
}

// -----

func.func @blended(%t: !vsa.truth) -> !vsa.truth {
  %r = vsa.if %t : !vsa.truth {
    // expected-error @+1 {{a recursion cannot go through a branch that blends}}
    %s = func.call @blended(%t) : (!vsa.truth) -> !vsa.truth
    vsa.yield %s
  } else {
    vsa.yield %t
  }
  func.return %r : !vsa.truth
}
