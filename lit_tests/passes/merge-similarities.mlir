// RUN: sutra-opt %s -p merge-similarities | filecheck %s

// A constant that is made later moves up. A test against a literal is no tie between cosines.
// CHECK-LABEL: func.func @constants
// CHECK:      %b = vsa.embed "b"
// CHECK-NEXT: %candidates = vsa.stack %a, %b
// CHECK-NEXT: %cosines = vsa.similarity %x, %candidates
// CHECK-NEXT: %p = vsa.entry 0, %cosines
// CHECK-NEXT: %q = vsa.entry 1, %cosines
func.func @constants(%x: !vsa.vector) -> (!vsa.number, !vsa.bool) {
  %a = vsa.embed "a" : !vsa.vector
  %p = vsa.similarity %x, %a : !vsa.number
  %b = vsa.embed "b" : !vsa.vector
  %q = vsa.similarity %x, %b : !vsa.number
  %bar = vsa.constant 0.5 : !vsa.number
  %high = vsa.compare "gt", %q, %bar : !vsa.bool
  func.return %p, %high : !vsa.number, !vsa.bool
}

// CHECK-LABEL: func.func @arguments
// CHECK-NEXT: %candidates = vsa.stack %a, %b, %c
// CHECK-NEXT: vsa.similarity %x, %candidates
// CHECK:      %s = vsa.similarity %late, %x
func.func @arguments(%x: !vsa.vector, %a: !vsa.vector, %b: !vsa.vector, %c: !vsa.vector) -> (!vsa.number, !vsa.number, !vsa.number, !vsa.number) {
  %p = vsa.similarity %a, %x : !vsa.number
  %q = vsa.similarity %b, %x : !vsa.number
  %r = vsa.similarity %c, %x : !vsa.number
  %late = vsa.mul %p, %a : !vsa.vector
  %s = vsa.similarity %late, %x : !vsa.number
  func.return %p, %q, %r, %s : !vsa.number, !vsa.number, !vsa.number, !vsa.number
}

// CHECK-LABEL: func.func @too_few
// CHECK-NOT: vsa.stack
func.func @too_few(%x: !vsa.vector, %a: !vsa.vector, %b: !vsa.vector) -> (!vsa.number, !vsa.number) {
  %p = vsa.similarity %x, %a : !vsa.number
  %q = vsa.similarity %x, %b : !vsa.number
  func.return %p, %q : !vsa.number, !vsa.number
}

// If the two embeddings are equal, the cosines must be too.
// CHECK-LABEL: func.func @may_tie
// CHECK-NOT: vsa.stack
func.func @may_tie(%x: !vsa.vector) -> !vsa.number {
  %a = vsa.embed "a" : !vsa.vector
  %b = vsa.embed "A" : !vsa.vector
  %p = vsa.similarity %x, %a : !vsa.number
  %q = vsa.similarity %x, %b : !vsa.number
  %lead = vsa.sub %p, %q : !vsa.number
  %winner = vsa.math "sign", %lead : !vsa.number
  func.return %winner : !vsa.number
}
