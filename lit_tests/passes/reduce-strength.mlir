// RUN: sutra-opt %s -p reduce-strength,dce | filecheck %s

// CHECK-LABEL: func.func @floored
// CHECK-NEXT: %[[MASK:.*]] = vsa.constant 7
// CHECK-NEXT: %m = vsa.bit_and %x, %[[MASK]]
// CHECK-NEXT: %[[BITS:.*]] = vsa.constant 3
// CHECK-NEXT: %d = vsa.shift_right %x, %[[BITS]]
func.func @floored(%x: !vsa.int) -> (!vsa.int, !vsa.int) {
  %eight = vsa.constant 8 : !vsa.int
  %m = vsa.mod %x, %eight : !vsa.int
  %d = vsa.floor_div %x, %eight : !vsa.int
  func.return %m, %d : !vsa.int, !vsa.int
}

// Only the first quotient is known to be exact.
// CHECK-LABEL: func.func @tested
// CHECK: %r = vsa.bit_and %x
// CHECK: %half = vsa.shift_right %x
// CHECK: %quarter = vsa.quot %x
// CHECK: %other = vsa.quot %y
// CHECK: %odd = vsa.quot %x
func.func @tested(%x: !vsa.int, %y: !vsa.int) -> (!vsa.int, !vsa.int, !vsa.int) {
  %zero = vsa.constant 0 : !vsa.int
  %two = vsa.constant 2 : !vsa.int
  %four = vsa.constant 4 : !vsa.int
  %r = vsa.rem %x, %two : !vsa.int
  %even = vsa.compare "eq", %r, %zero : !vsa.bool
  %a, %b, %c = vsa.if %even : !vsa.int, !vsa.int, !vsa.int {
    %half = vsa.quot %x, %two : !vsa.int
    %quarter = vsa.quot %x, %four : !vsa.int
    %other = vsa.quot %y, %two : !vsa.int
    vsa.yield %half, %quarter, %other
  } else {
    %odd = vsa.quot %x, %two : !vsa.int
    vsa.yield %odd, %x, %y
  }
  func.return %a, %b, %c : !vsa.int, !vsa.int, !vsa.int
}

// -1 rem 2 is -1, and the other divisors are not powers of two.
// CHECK-LABEL: func.func @unchanged
// CHECK-NOT: vsa.bit_and
// CHECK-NOT: vsa.shift_right
// CHECK: func.return
func.func @unchanged(%x: !vsa.int) -> (!vsa.int, !vsa.int, !vsa.int, !vsa.int) {
  %two = vsa.constant 2 : !vsa.int
  %six = vsa.constant 6 : !vsa.int
  %zero = vsa.constant 0 : !vsa.int
  %negative = vsa.constant -4 : !vsa.int
  %a = vsa.rem %x, %two : !vsa.int
  %b = vsa.mod %x, %six : !vsa.int
  %c = vsa.mod %x, %zero : !vsa.int
  %d = vsa.floor_div %x, %negative : !vsa.int
  func.return %a, %b, %c, %d : !vsa.int, !vsa.int, !vsa.int, !vsa.int
}
