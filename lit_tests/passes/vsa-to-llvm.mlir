// RUN: sutra-opt %s -p vsa-to-llvm | filecheck %s

!ints = !vsa.list<!vsa.int>

// Each check and each allocation has a code. The host's functions go.
// CHECK:       sutra.failures = {{\[\[}}"too large",
// CHECK-NOT:   @host
func.func @host(%v: !vsa.vector) -> !vsa.vector {
  func.return %v : !vsa.vector
}

// No op can trap: the divisor is never 0 or -1, a shift stays within the width, and a cast saturates.
// CHECK-LABEL: llvm.func @program.total(
// CHECK:       %[[DIVISOR:.*]] = llvm.select
// CHECK-NEXT:  llvm.sdiv %{{.*}}, %[[DIVISOR]]
// CHECK:       %[[COUNT:.*]] = llvm.and
// CHECK-NEXT:  llvm.shl %{{.*}}, %[[COUNT]]
// CHECK-NEXT:  llvm.fptosi.sat.i64.f64
// CHECK-NOT:   nsw
// CHECK:       llvm.cond_br
// CHECK:       llvm.call @sutra.fail
func.func private @total(%a: !vsa.int, %b: !vsa.int, %x: !vsa.number, %bad: !vsa.bool) -> !vsa.int attributes {sutra.kernel} {
  %quotient = vsa.quot %a, %b : !vsa.int
  %shifted = vsa.shift_left %quotient, %b : !vsa.int
  %whole = vsa.convert %x : !vsa.int
  %sum = vsa.add %shifted, %whole : !vsa.int
  vsa.fail "too large", %bad
  func.return %sum : !vsa.int
}

// The last use of a list moves its reference.
// CHECK-LABEL: llvm.func @program.moved(
// CHECK-NOT:   @sutra.retain
// CHECK:       llvm.call @sutra.own
// CHECK-NOT:   @sutra.release
// CHECK:       llvm.return
func.func private @moved(%xs: !ints, %i: !vsa.int) -> (!ints, !vsa.int) attributes {sutra.kernel} {
  %changed = vsa.set %xs, %i, %i : !ints
  %length = vsa.length %xs : !vsa.int
  func.return %changed, %length : !ints, !vsa.int
}

// A list that is read later is retained, so the write copies it.
// CHECK-LABEL: llvm.func @program.shared(
// CHECK:       llvm.call @sutra.retain
// CHECK:       llvm.call @sutra.own
// CHECK:       llvm.call @sutra.get.int
// CHECK-NEXT:  llvm.call @sutra.release
func.func private @shared(%xs: !ints, %i: !vsa.int) -> (!ints, !vsa.int) attributes {sutra.kernel} {
  %changed = vsa.set %xs, %i, %i : !ints
  %old = vsa.get %xs, %i : !vsa.int
  func.return %changed, %old : !ints, !vsa.int
}

// A list that each tick writes is checked for sharing once. Each tick counts fuel.
// CHECK-LABEL: llvm.func @program.cleared(
// CHECK:       llvm.call @sutra.own_if
// CHECK-NOT:   @sutra.own
// CHECK:       llvm.call @sutra.put.int
// CHECK:       llvm.call @sutra.tick
func.func private @cleared(%xs: !ints, %n: !vsa.int) -> !ints attributes {sutra.kernel} {
  %zero = vsa.constant 0 : !vsa.int
  %one = vsa.constant 1 : !vsa.int
  %end, %done = vsa.while (%zero, %xs) test (%i, %a) {
    %more = vsa.compare "lt", %i, %n : !vsa.bool
    vsa.yield %more
  } do (%j, %b) {
    %changed = vsa.set %b, %j, %zero : !ints
    %next = vsa.add %j, %one : !vsa.int
    vsa.yield %next, %changed
  }
  func.return %done : !ints
}

// CHECK-LABEL: llvm.func @rows.total(
// CHECK:       llvm.call @program.total
// CHECK:       llvm.func @prepare()
