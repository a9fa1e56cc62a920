// RUN: sutra-opt %s | filecheck %s

// A narrow sum is checked against its own range.
// CHECK-LABEL: func.func @bump
// CHECK-SAME: ["int", "u8", 0 : i64, 255 : i64]
// CHECK: %[[LAST:.*]] = vsa.constant 255
// CHECK: %[[OVER:.*]] = vsa.compare "eq", %n, %[[LAST]]
// CHECK-NEXT: vsa.fail "attempt to add with overflow", %[[OVER]]
fn bump(n: u8) -> u8 { n + 1 }

// Wrapping is a mask, and cannot fail.
// CHECK-LABEL: func.func @wrap
// CHECK: %[[PRODUCT:.*]] = vsa.mul %a, %b
// CHECK-NEXT: vsa.bit_and %[[PRODUCT]]
// CHECK-NEXT: func.return
fn wrap(a: u16, b: u16) -> u16 { a.wrapping_mul(b) }

// Division has two checks, and truncates.
// CHECK-LABEL: func.func @divide
// CHECK: vsa.fail "attempt to divide by zero"
// CHECK: vsa.fail "attempt to divide with overflow"
// CHECK-NEXT: vsa.quot %a, %b
fn divide(a: i32, b: i32) -> i32 { a / b }

// A u64 is held modulo 2^64, so it is compared with its top bit flipped.
// CHECK-LABEL: func.func @below
// CHECK: %[[A:.*]] = vsa.bit_xor %a
// CHECK-NEXT: %[[B:.*]] = vsa.bit_xor %b
// CHECK-NEXT: vsa.compare "lt", %[[A]], %[[B]]
fn below(a: u64, b: u64) -> bool { a < b }

// A widening cast is free; a narrowing one extends the sign.
// CHECK-LABEL: func.func @narrow
// CHECK: %[[UP:.*]] = vsa.shift_left %n
// CHECK-NEXT: %[[DOWN:.*]] = vsa.shift_right %[[UP]]
// CHECK-NEXT: func.return %[[DOWN]]
fn narrow(n: u32) -> i64 { n as i8 as i64 }

// An f32 is rounded after each operation.
// CHECK-LABEL: func.func private @half
// CHECK: %[[HALF:.*]] = vsa.mul
// CHECK-NEXT: vsa.math "single", %[[HALF]]
// CHECK-LABEL: func.func @half
fn half(x: f32) -> f32 { x * 0.5 }

// A literal takes its width from a later use.
// CHECK-LABEL: func.func @inferred
// CHECK-NEXT: vsa.constant 1099511627776
// CHECK-NOT: vsa.fail
// CHECK-LABEL: func.func @defaulted
// CHECK: vsa.fail "attempt to shift left with overflow"
fn inferred() -> u64 { let n = 1; n << 40 }
fn defaulted() -> u64 { let n = 1; (n << 40) as u64 }
