// RUN: sutra-opt %s -p vsa-to-softmux --verify-diagnostics

// expected-error @+1 {{'endless' is recursive: run recursion-to-loop first}}
func.func @endless(%n: !vsa.int) -> !vsa.int {
  %r = func.call @endless(%n) : (!vsa.int) -> !vsa.int
  func.return %r : !vsa.int
}
