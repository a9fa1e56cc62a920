// RUN: sutra-opt %s | filecheck %s

// A number is a float, and an object that does not escape costs nothing.
// CHECK-LABEL: func.func @norm
// CHECK-SAME: (%x: !vsa.number, %y: !vsa.number) -> !vsa.number
// CHECK-NEXT: %[[XX:.*]] = vsa.mul %x, %x
// CHECK-NEXT: %[[YY:.*]] = vsa.mul %y, %y
// CHECK-NEXT: %[[SUM:.*]] = vsa.add %[[XX]], %[[YY]]
// CHECK-NEXT: func.return %[[SUM]]
function norm(x: number, y: number): number {
  const p = { x, y };
  return p.x * p.x + p.y * p.y;
}

// A bit operation first reduces its operand modulo 2^32.
// CHECK-LABEL: func.func @truncate
// CHECK: vsa.rem %x
// CHECK: vsa.bit_or
function truncate(x: number): number {
  return x | 0;
}

// CHECK-LABEL: func.func @halvings
// CHECK: vsa.while
// CHECK: vsa.div
function halvings(n: number): number {
  let count = 0;
  for (; n > 1; n /= 2) count++;
  return count;
}
