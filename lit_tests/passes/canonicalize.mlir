// RUN: sutra-opt %s --split-input-file -p 'canonicalize' | filecheck %s

// CHECK-LABEL: func.func @folds
// CHECK-NEXT: %[[SUM:.*]] = vsa.constant -9223372036854775808
// CHECK-NEXT: func.return %[[SUM]]
func.func @folds() -> !vsa.int {
  %most = vsa.constant 9223372036854775807 : !vsa.int
  %one = vsa.constant 1 : !vsa.int
  %sum = vsa.add %most, %one : !vsa.int
  func.return %sum : !vsa.int
}

// CHECK-LABEL: func.func @identities
// CHECK-NEXT: func.return %n, %x, %t, %c
func.func @identities(%n: !vsa.int, %x: !vsa.number, %t: !vsa.truth, %c: !vsa.bool) -> (!vsa.int, !vsa.number, !vsa.truth, !vsa.bool) {
  %two = vsa.constant 2 : !vsa.int
  %up = vsa.add %n, %two : !vsa.int
  %down = vsa.sub %up, %two : !vsa.int
  %one = vsa.constant 1.0 : !vsa.number
  %same = vsa.mul %one, %x : !vsa.number
  %minus = vsa.math "neg", %same : !vsa.number
  %plus = vsa.math "neg", %minus : !vsa.number
  %not = vsa.not %t : !vsa.truth
  %back = vsa.not %not : !vsa.truth
  %wide = vsa.convert %c : !vsa.truth
  %narrow = vsa.convert %wide : !vsa.bool
  func.return %down, %plus, %back, %narrow : !vsa.int, !vsa.number, !vsa.truth, !vsa.bool
}

// Each of these would be wrong for -0, an infinity, NaN or a fraction.
// CHECK-LABEL: func.func @not_identities
// CHECK: vsa.add %x, %zero
// CHECK-NEXT: vsa.mul %x, %zero
// CHECK-NEXT: vsa.compare "eq", %x, %x
// CHECK-NEXT: %less = vsa.compare "lt"
// CHECK-NEXT: vsa.not %less
// CHECK-NEXT: kleene.and %t, %t
func.func @not_identities(%x: !vsa.number, %t: !vsa.truth) -> (!vsa.number, !vsa.number, !vsa.bool, !vsa.bool, !vsa.truth) {
  %zero = vsa.constant 0.0 : !vsa.number
  %a = vsa.add %x, %zero : !vsa.number
  %b = vsa.mul %x, %zero : !vsa.number
  %c = vsa.compare "eq", %x, %x : !vsa.bool
  %less = vsa.compare "lt", %x, %zero : !vsa.bool
  %d = vsa.not %less : !vsa.bool
  %e = kleene.and %t, %t : !vsa.truth
  func.return %a, %b, %c, %d, %e : !vsa.number, !vsa.number, !vsa.bool, !vsa.bool, !vsa.truth
}

// CHECK-LABEL: func.func @known_branch
// CHECK-NEXT: %[[SQUARE:.*]] = vsa.mul %x, %x
// CHECK-NEXT: %unknown = vsa.constant 0.0
// CHECK-NEXT: vsa.if %unknown
// CHECK-NEXT: vsa.yield %[[SQUARE]]
// CHECK-NOT: vsa.fail
func.func @known_branch(%x: !vsa.number, %c: !vsa.bool) -> !vsa.number {
  %no = vsa.constant 0 : !vsa.bool
  %y = vsa.if %no : !vsa.number {
    vsa.fail "not reached", %c
    vsa.yield %x
  } else {
    %square = vsa.mul %x, %x : !vsa.number
    vsa.yield %square
  }
  %unknown = vsa.constant 0.0 : !vsa.truth
  %z = vsa.if %unknown : !vsa.number {
    vsa.yield %y
  } else {
    vsa.yield %x
  }
  vsa.fail "never", %no
  func.return %z : !vsa.number
}

// CHECK-LABEL: func.func @unchanging_state
// CHECK-NEXT: %[[R:.*]] = vsa.while (%n) test (%i) {
// CHECK-NEXT: vsa.compare "gt", %i, %k
// CHECK: func.return %[[R]], %k
func.func @unchanging_state(%n: !vsa.int, %k: !vsa.int) -> (!vsa.int, !vsa.int) {
  %r, %s = vsa.while (%n, %k) test (%i, %step) {
    %more = vsa.compare "gt", %i, %step : !vsa.bool
    vsa.yield %more
  } do (%i, %step) {
    %next = vsa.sub %i, %step : !vsa.int
    vsa.yield %next, %step
  }
  func.return %r, %s : !vsa.int, !vsa.int
}

// CHECK-LABEL: func.func @lists
// CHECK-NEXT: %[[TWO:.*]] = vsa.constant 2
// CHECK-NEXT: func.return %[[TWO]], %b, %xs
func.func @lists(%a: !vsa.int, %b: !vsa.int, %xs: !vsa.list<!vsa.int>) -> (!vsa.int, !vsa.int, !vsa.list<!vsa.int>) {
  %pair = vsa.make_list %a, %b : !vsa.list<!vsa.int>
  %length = vsa.length %pair : !vsa.int
  %one = vsa.constant 1 : !vsa.int
  %second = vsa.get %pair, %one : !vsa.int
  %empty = vsa.zero : !vsa.list<!vsa.int>
  %joined = vsa.concat %empty, %xs : !vsa.list<!vsa.int>
  func.return %length, %second, %joined : !vsa.int, !vsa.int, !vsa.list<!vsa.int>
}

// CHECK-LABEL: func.func @de_morgan
// CHECK-NEXT: %[[OR:.*]] = kleene.or %a, %b
// CHECK-NEXT: func.return %[[OR]]
func.func @de_morgan(%a: !vsa.truth, %b: !vsa.truth) -> !vsa.truth {
  %x = kleene.not %a : !vsa.truth
  %y = kleene.not %b : !vsa.truth
  %neither = kleene.and %x, %y : !vsa.truth
  %either = kleene.not %neither : !vsa.truth
  func.return %either : !vsa.truth
}

// CHECK-LABEL: func.func @picks
// CHECK-NEXT: %[[PICK:.*]] = softmux.pick %c, %y, %x
// CHECK-NEXT: %[[AND:.*]] = kleene.and %c, %d
// CHECK-NEXT: func.return %[[PICK]], %[[AND]], %x
func.func @picks(%c: !vsa.bool, %d: !vsa.bool, %x: !vsa.number, %y: !vsa.number) -> (!vsa.number, !vsa.bool, !vsa.number) {
  %yes = vsa.constant 1 : !vsa.bool
  %no = kleene.not %yes : !vsa.bool
  %still = kleene.and %yes, %c : !vsa.bool
  %not = kleene.not %still : !vsa.bool
  %a = softmux.pick %not, %x, %y : !vsa.number
  %b = softmux.pick %c, %d, %no : !vsa.bool
  %open = softmux.gate %yes, %x : !vsa.number
  func.return %a, %b, %open : !vsa.number, !vsa.bool, !vsa.number
}

// CHECK-LABEL: func.func @lengths
// CHECK-NEXT: %a = vsa.length %xs
// CHECK-NEXT: %b = vsa.length %xs
// CHECK-NEXT: %c = vsa.length %rows
func.func @lengths(%xs: !vsa.list<!vsa.int>, %rows: !vsa.list<!vsa.list<!vsa.int>>, %i: !vsa.int) -> (!vsa.int, !vsa.int, !vsa.int) {
  %once = vsa.set %xs, %i, %i : !vsa.list<!vsa.int>
  %a = vsa.length %once : !vsa.int
  %twice = vsa.reverse %once : !vsa.list<!vsa.int>
  %b = vsa.length %twice : !vsa.int
  %holder = vsa.set %rows, %i, %twice : !vsa.list<!vsa.list<!vsa.int>>
  %c = vsa.length %holder : !vsa.int
  func.return %a, %b, %c : !vsa.int, !vsa.int, !vsa.int
}
