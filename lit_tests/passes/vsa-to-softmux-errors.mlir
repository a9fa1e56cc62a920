// RUN: sutra-opt %s --split-input-file -p vsa-to-softmux --verify-diagnostics

// expected-error @+1 {{'endless' is recursive: run recursion-to-loop first}}
func.func @endless(%n: !vsa.int) -> !vsa.int {
  %r = func.call @endless(%n) : (!vsa.int) -> !vsa.int
  func.return %r : !vsa.int
}

// -----

func.func @f(%c: !vsa.bool, %s: !vsa.stack<!vsa.int>, %t: !vsa.stack<!vsa.int>) {
  // expected-error @+1 {{'vsa.choose' cannot choose between stacks}}
  %r = vsa.choose %c, %s, %t : !vsa.stack<!vsa.int>
  func.return
}
