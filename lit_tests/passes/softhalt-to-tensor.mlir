// RUN: sutra-opt %s -p softhalt-to-tensor | filecheck %s
// RUN: sutra-opt %s -p softhalt-to-tensor,vsa-to-tensor | filecheck %s --check-prefix=JOINED

// The cell becomes a loop, and the ops inside it stay.
// CHECK:      %last = tensor_op.loop %{{.*}} state (%{{.*}}) given (%{{.*}}) test
// CHECK:      vsa.compare "lt"
// CHECK-NEXT: unrealized_conversion_cast %more : !vsa.bool to !tensor_op.dense<bool>
// CHECK-NEXT: tensor_op.yield
// CHECK:      vsa.add
// CHECK-NOT:  softhalt

// JOINED:      %last = tensor_op.loop %reach state (%start) given (%limit) test (%i, %n) {
// JOINED-NEXT:   %more = tensor_op.compare "lt", %i, %n
// JOINED-NEXT:   tensor_op.yield %more
// JOINED-NEXT: } step (%running, %j, %m) {
// JOINED-NEXT:   %twice = tensor_op.add %j, %j
// JOINED-NEXT:   tensor_op.yield %twice
// JOINED-NEXT: }
// JOINED-NEXT: func.return %last : !tensor_op.dense<i64>
func.func @main(%reach: !vsa.bool, %start: !vsa.int, %limit: !vsa.int) -> !vsa.int {
  %last = softhalt.cell %reach state (%start) given (%limit) test (%i, %n) {
    %more = vsa.compare "lt", %i, %n : !vsa.bool
    softhalt.yield %more
  } step (%running, %j, %m) {
    %twice = vsa.add %j, %j : !vsa.int
    softhalt.yield %twice
  }
  func.return %last : !vsa.int
}
