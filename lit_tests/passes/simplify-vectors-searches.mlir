// RUN: sutra-opt %s -p simplify-vectors | filecheck %s

// A search among three candidates finds 0, 1 or 2.
// CHECK-LABEL: func.func @found
// CHECK-NOT:  vsa.fail
// CHECK:      %maybe = vsa.compare "ge", %best, %two
// CHECK-NEXT: vsa.fail "past the end of a shorter list", %maybe
// CHECK-NOT:  vsa.fail
// CHECK:      %inside = vsa.constant 1
// CHECK-NEXT: func.return %inside
func.func @found(%x: !vsa.vector) -> !vsa.bool {
  %words = vsa.embed_all ["a", "b", "c"] : !vsa.tensor<2>
  %zero = vsa.constant 0 : !vsa.int
  %two = vsa.constant 2 : !vsa.int
  %three = vsa.constant 3 : !vsa.int
  %best = vsa.argmax_cosine %x, %words : !vsa.int
  %below = vsa.compare "lt", %best, %zero : !vsa.bool
  vsa.fail "negative", %below
  %maybe = vsa.compare "ge", %best, %two : !vsa.bool
  vsa.fail "past the end of a shorter list", %maybe
  %above = vsa.compare "ge", %best, %three : !vsa.bool
  vsa.fail "past the end", %above
  %inside = vsa.compare "lt", %best, %three : !vsa.bool
  func.return %inside : !vsa.bool
}
