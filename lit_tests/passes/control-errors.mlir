// RUN: not sutra-opt %s --split-input-file -p recursion-to-loop 2>&1 | filecheck %s --check-prefix=LOOP
// RUN: not sutra-opt %s --split-input-file -p vsa-to-softmux 2>&1 | filecheck %s --check-prefix=MUX
// RUN: not sutra-opt %s --split-input-file -p thread-failures 2>&1 | filecheck %s --check-prefix=FAIL
// RUN: not sutra-opt %s --split-input-file -p vsa-to-softhalt 2>&1 | filecheck %s --check-prefix=HALT
// RUN: not sutra-opt %s --split-input-file -p 'limit-loops{capacity=0}' 2>&1 | filecheck %s --check-prefix=LIMIT
// RUN: not sutra-opt %s --split-input-file -p inline 2>&1 | filecheck %s --check-prefix=INLINE

// LIMIT: error: capacity must be a whole number from 1
// MUX: control-errors.mlir:[[# @LINE + 2]]:1: error: 'endless' is recursive: run recursion-to-loop first
// LOOP: control-errors.mlir:[[# @LINE + 2]]:3: error: this recursion never ends: every path through 'endless'
func.func @endless(%n: !vsa.int) -> !vsa.int {
  %r = func.call @endless(%n) : (!vsa.int) -> !vsa.int
  func.return %r : !vsa.int
}

// -----

// FAIL: control-errors.mlir:[[# @LINE + 4]]:3: error: 'vsa.if' must be flattened first: run vsa-to-softmux
// HALT: control-errors.mlir:[[# @LINE + 3]]:3: error: 'vsa.if' must be flattened first: run vsa-to-softmux
// LOOP: control-errors.mlir:[[# @LINE + 3]]:5: error: a recursion cannot go through a branch that blends
func.func @blended(%t: !vsa.truth) -> !vsa.truth {
  %r = vsa.if %t : !vsa.truth {
    %s = func.call @blended(%t) : (!vsa.truth) -> !vsa.truth
    vsa.yield %s
  } else {
    vsa.yield %t
  }
  func.return %r : !vsa.truth
}

// -----

// HALT: control-errors.mlir:[[# @LINE + 2]]:3: error: 'vsa.fail' must be made data first: run thread-failures
func.func @fails(%c: !vsa.bool) {
  vsa.fail "no", %c
  func.return
}

// -----

// INLINE: control-errors.mlir:[[# @LINE + 1]]:1: error: expected 'declared' to have one block
func.func private @declared()
