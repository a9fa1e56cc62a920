// RUN: sutra-opt %s -p thread-failures --verify-diagnostics

func.func @blended(%t: !vsa.truth) -> !vsa.truth {
  // expected-error @+1 {{'vsa.if' must be flattened first: run vsa-to-softmux}}
  %r = vsa.if %t : !vsa.truth {
    %s = func.call @blended(%t) : (!vsa.truth) -> !vsa.truth
    vsa.yield %s
  } else {
    vsa.yield %t
  }
  func.return %r : !vsa.truth
}
