// RUN: not sutra-opt %s --split-input-file -p outline-kernels,vsa-to-llvm 2>&1 | filecheck %s
// RUN: not sutra-opt %s --split-input-file -p 'vsa-to-llvm{lanes=8}' 2>&1 | filecheck %s --check-prefix=LANES

// CHECK: kernel-errors.mlir:[[# @LINE + 1]]:1: error: 'again' is recursive: run recursion-to-loop first
func.func @again(%x: !vsa.int) -> !vsa.int {
  %y = func.call @again(%x) : (!vsa.int) -> !vsa.int
  func.return %y : !vsa.int
}

// -----

func.func @lowered(%a: !vsa.truth) -> !vsa.truth {
  // CHECK: :[[# @LINE + 1]]:3: error: 'kleene.not' is from a later stage, and outline-kernels needs vsa
  %b = kleene.not %a : !vsa.truth
  func.return %b : !vsa.truth
}

// -----

// CHECK: :[[# @LINE + 1]]:1: error: a kernel cannot hold a !vsa.vector
func.func private @vectors(%v: !vsa.vector) -> !vsa.vector attributes {sutra.kernel} {
  func.return %v : !vsa.vector
}

// -----

func.func @blend(%c: !vsa.truth, %a: !vsa.number, %b: !vsa.number) -> !vsa.number {
  // CHECK: :[[# @LINE + 1]]:3: error: 'vsa.if' has no machine code; sutra-lower-kernels runs what removes it
  %mixed = vsa.if %c : !vsa.number {
    vsa.yield %a
  } else {
    vsa.yield %b
  }
  func.return %mixed : !vsa.number
}

// -----

// LANES: :[[# @LINE + 1]]:1: error: a kernel with a list or a call cannot run in lanes
func.func private @lists(%s: !vsa.text) -> !vsa.text attributes {sutra.kernel} {
  func.return %s : !vsa.text
}
