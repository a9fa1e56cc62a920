// RUN: sutra-opt %s -p inline,canonicalize,cse,dce | filecheck %s

// The right of && runs only where the left holds.
// CHECK-LABEL: func.func @divides
// CHECK: %[[POSITIVE:.*]] = vsa.compare "gt", %a
// CHECK-NEXT: vsa.if %[[POSITIVE]]
// CHECK: vsa.rem %b, %a
fn divides(a: i32, b: i32) -> bool { a > 0 && b % a == 0 }

// A loop over a range is a counter: no iterator is left.
// CHECK-LABEL: func.func @parity
// CHECK: vsa.while
// CHECK-NEXT: vsa.compare "lt", %{{.*}}, %n
// CHECK-NEXT: vsa.yield
// CHECK-NEXT: } do
// CHECK-NEXT: vsa.add
// CHECK-NEXT: vsa.bit_xor
// CHECK-NEXT: vsa.yield
fn parity(n: u32) -> u32 { let mut bits = 0; for i in 0..n { bits ^= i; } bits }

// A chain of adapters is one loop, and builds no list.
// CHECK-LABEL: func.func @energy
// CHECK: vsa.while
// CHECK-NOT: vsa.while
// CHECK-NOT: vsa.concat
// CHECK-NOT: vsa.fail
// CHECK: func.return
fn energy(xs: &[f64]) -> f64 { xs.iter().filter(|x| **x > 0.0).map(|x| x * x).sum() }

// `?` is a test of the tag, with the rest of the function in one arm.
// CHECK-LABEL: func.func @doubled
// CHECK: %[[SOME:.*]] = vsa.compare "eq"
// CHECK-NEXT: vsa.if %[[SOME]]
// CHECK: vsa.mul
fn doubled(x: Option<f64>) -> Option<f64> { Some(x? * 2.0) }

// CHECK-LABEL: func.func @positive
// CHECK: vsa.fail "assertion failed: x > 0.0"
fn positive(x: f64) { assert!(x > 0.0); }
