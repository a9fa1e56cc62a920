// RUN: sutra-opt %s --split-input-file -p outline-kernels,vsa-to-llvm --verify-diagnostics

// expected-error @+1 {{'again' is recursive: run recursion-to-loop first}}
func.func @again(%x: !vsa.int) -> !vsa.int {
  %y = func.call @again(%x) : (!vsa.int) -> !vsa.int
  func.return %y : !vsa.int
}

// -----

func.func @lowered(%a: !vsa.truth) -> !vsa.truth {
  // expected-error @+1 {{'kleene.not' is from a later stage, and outline-kernels needs vsa}}
  %b = kleene.not %a : !vsa.truth
  func.return %b : !vsa.truth
}

// -----

// expected-error @+1 {{a kernel cannot hold a !vsa.vector}}
func.func private @vectors(%v: !vsa.vector) -> !vsa.vector attributes {sutra.kernel} {
  func.return %v : !vsa.vector
}

// -----

func.func @blend(%c: !vsa.truth, %a: !vsa.number, %b: !vsa.number) -> !vsa.number {
  // expected-error @+1 {{'vsa.if' has no machine code; sutra-lower-kernels runs what removes it}}
  %mixed = vsa.if %c : !vsa.number {
    vsa.yield %a
  } else {
    vsa.yield %b
  }
  func.return %mixed : !vsa.number
}
