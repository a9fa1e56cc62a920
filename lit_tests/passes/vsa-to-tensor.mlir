// RUN: sutra-opt %s --split-input-file -p vsa-to-tensor --print-debuginfo | filecheck %s

// A number is rounded and gets an axis before it meets a vector. New ops keep the name and the location.
// CHECK-LABEL: func.func @scale
// CHECK-NEXT: %[[ROUNDED:.*]] = tensor_op.cast %x : !tensor_op.dense<real> loc("a.su":3:7)
// CHECK-NEXT: %[[ALIGNED:.*]] = tensor_op.unsqueeze -1, %[[ROUNDED]]
// CHECK-NEXT: %scaled = tensor_op.mul %[[ALIGNED]], %v : !tensor_op.dense<real, 1> loc("a.su":3:7)
func.func @scale(%x: !vsa.number, %v: !vsa.vector) -> !vsa.vector {
  %scaled = vsa.mul %x, %v : !vsa.vector loc("a.su":3:7)
  func.return %scaled : !vsa.vector
}

// Only a divisor that could be 0 or -1 is guarded.
// CHECK-LABEL: func.func @remainders
// CHECK-NEXT: %ten = tensor_op.constant 10
// CHECK-NEXT: %digit = tensor_op.remainder %a, %ten
// CHECK:      %[[SAFE:.*]] = tensor_op.where
// CHECK-NEXT: %rest = tensor_op.fmod %digit, %[[SAFE]]
func.func @remainders(%a: !vsa.int, %b: !vsa.int) -> !vsa.int {
  %ten = vsa.constant 10 : !vsa.int
  %digit = vsa.mod %a, %ten : !vsa.int
  %rest = vsa.rem %digit, %b : !vsa.int
  func.return %rest : !vsa.int
}

// CHECK-LABEL: func.func @lists
// CHECK-NEXT: %both = tensor_op.ragged_concat %xs, %xs : !tensor_op.ragged<!tensor_op.ragged<!tensor_op.dense<i64>>>
// CHECK-NEXT: %item = tensor_op.ragged_get %both, %i
// CHECK-NEXT: func.call @remainders(%i, %i) : (!tensor_op.dense<i64>, !tensor_op.dense<i64>) -> !tensor_op.dense<i64>
func.func @lists(%xs: !vsa.list<!vsa.text>, %i: !vsa.int) -> !vsa.text {
  %both = vsa.concat %xs, %xs : !vsa.list<!vsa.text>
  %item = vsa.get %both, %i : !vsa.text
  %n = func.call @remainders(%i, %i) : (!vsa.int, !vsa.int) -> !vsa.int
  func.return %item : !vsa.text
}

// -----

// The search keeps its own op, over the listed and the embedded texts.
// CHECK: sutra.strings = ["listed", "embedded"]
// CHECK: tensor_op.nearest_string %v
builtin.module attributes {sutra.strings = ["listed"]} {
  func.func @main(%v: !vsa.vector) -> (!vsa.text, !vsa.vector) {
    %e = vsa.embed "embedded" : !vsa.vector
    %text = vsa.nearest_string %v : !vsa.text
    func.return %text, %e : !vsa.text, !vsa.vector
  }
}

// -----

// A qr role is traced through a call, a global and a row of a matrix.
// CHECK-LABEL: func.func private @store
// CHECK: tensor_op.haar 7, "row:unit:roles:1"
builtin.module attributes {sutra.options = {binding = "qr", seed = 7}} {
  func.func @sutra.init() {
    %rows = vsa.random "unit", "roles", 2 : !vsa.tensor<2>
    vsa.define "roles", %rows
    func.return
  }
  func.func private @store(%role: !vsa.vector, %v: !vsa.vector) -> !vsa.vector {
    %bound = vsa.bind %role, %v : !vsa.vector
    func.return %bound : !vsa.vector
  }
  func.func @main(%v: !vsa.vector) -> !vsa.vector {
    %rows = vsa.global "roles" : !vsa.tensor<2>
    %one = vsa.constant 1 : !vsa.int
    %row = vsa.row %rows, %one : !vsa.tensor<1>
    %role = vsa.convert %row : !vsa.vector
    %bound = func.call @store(%role, %v) : (!vsa.vector, !vsa.vector) -> !vsa.vector
    func.return %bound : !vsa.vector
  }
}
