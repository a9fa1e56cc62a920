// RUN: sutra-opt %s -p forget-items | filecheck %s

// CHECK-LABEL: func.func @ruler
// CHECK-NOT:   vsa.make_list
// CHECK:       %[[LENGTH:.*]] = vsa.while (%{{.*}}) test (%[[SO_FAR:.*]]) {
// CHECK-NEXT:    vsa.compare "lt", %[[SO_FAR]], %n
// CHECK:         %[[TWICE:.*]] = vsa.add %[[OLD:.*]], %[[OLD]] : !vsa.int
// CHECK:         vsa.fail "the program ran out of memory"
// CHECK:         vsa.min %n, %[[TWICE]]
// CHECK:       kernel.copies %[[LENGTH]], %item : !vsa.list<!vsa.bool>
func.func @ruler(%n: !vsa.int, %item: !vsa.bool) -> !vsa.list<!vsa.bool> {
  %zero = vsa.constant 0 : !vsa.int
  %one = vsa.make_list %zero : !vsa.list<!vsa.int>
  %ruler = vsa.while (%one) test (%a) {
    %length = vsa.length %a : !vsa.int
    %more = vsa.compare "lt", %length, %n : !vsa.bool
    vsa.yield %more
  } do (%b) {
    %twice = vsa.concat %b, %b : !vsa.list<!vsa.int>
    %cut = vsa.slice %twice, %zero, %n : !vsa.list<!vsa.int>
    vsa.yield %cut
  }
  %filled = vsa.fill %ruler, %item : !vsa.list<!vsa.bool>
  func.return %filled : !vsa.list<!vsa.bool>
}

// A list that is read, that comes from outside or that goes into another keeps its items.
// CHECK-LABEL: func.func @left_alone
// CHECK-NEXT:  %read = vsa.make_list
// CHECK-NEXT:  %twice = vsa.concat %read, %read
// CHECK:       %joined = vsa.concat %given, %given
// CHECK:       %inner = vsa.make_list %n
func.func @left_alone(%n: !vsa.int, %given: !vsa.list<!vsa.int>) -> (!vsa.int, !vsa.int, !vsa.list<!vsa.list<!vsa.int>>) {
  %read = vsa.make_list %n : !vsa.list<!vsa.int>
  %twice = vsa.concat %read, %read : !vsa.list<!vsa.int>
  %item = vsa.get %twice, %n : !vsa.int
  %joined = vsa.concat %given, %given : !vsa.list<!vsa.int>
  %length = vsa.length %joined : !vsa.int
  %inner = vsa.make_list %n : !vsa.list<!vsa.int>
  %outer = vsa.make_list %inner : !vsa.list<!vsa.list<!vsa.int>>
  func.return %item, %length, %outer : !vsa.int, !vsa.int, !vsa.list<!vsa.list<!vsa.int>>
}
