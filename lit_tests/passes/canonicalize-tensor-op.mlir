// RUN: sutra-opt %s -p canonicalize | filecheck %s

// Widening and narrowing again is exact. The other way round, it rounds.
// CHECK-LABEL: func.func @casts
// CHECK-NEXT: %narrow = tensor_op.cast %x
// CHECK-NEXT: %rounded = tensor_op.cast %narrow
// CHECK-NEXT: func.return %v, %rounded
func.func @casts(%v: !tensor_op.dense<real, 1>, %x: !tensor_op.dense<f64>) -> (!tensor_op.dense<real, 1>, !tensor_op.dense<f64>) {
  %wide = tensor_op.cast %v : !tensor_op.dense<f64, 1>
  %same = tensor_op.cast %wide : !tensor_op.dense<real, 1>
  %narrow = tensor_op.cast %x : !tensor_op.dense<real>
  %rounded = tensor_op.cast %narrow : !tensor_op.dense<f64>
  func.return %same, %rounded : !tensor_op.dense<real, 1>, !tensor_op.dense<f64>
}

// CHECK-LABEL: func.func @wheres
// CHECK-NEXT: %swapped = tensor_op.where %c, %b, %a
// CHECK-NEXT: func.return %swapped, %b, %c
func.func @wheres(%c: !tensor_op.dense<bool>, %a: !tensor_op.dense<f64>, %b: !tensor_op.dense<f64>) -> (!tensor_op.dense<f64>, !tensor_op.dense<f64>, !tensor_op.dense<bool>) {
  %not = tensor_op.not %c : !tensor_op.dense<bool>
  %same = tensor_op.not %not : !tensor_op.dense<bool>
  %swapped = tensor_op.where %not, %a, %b : !tensor_op.dense<f64>
  %never = tensor_op.constant 0 : !tensor_op.dense<bool>
  %known = tensor_op.where %never, %a, %b : !tensor_op.dense<f64>
  func.return %swapped, %known, %same : !tensor_op.dense<f64>, !tensor_op.dense<f64>, !tensor_op.dense<bool>
}

// An index is limited to the axis, so it folds only where the size is known.
// CHECK-LABEL: func.func @rows
// CHECK:      %last = tensor_op.select -2, 1, %pets
// CHECK-NEXT: %unknown = tensor_op.take %m, %five
// CHECK-NEXT: %checked = tensor_op.full_width %unknown
// CHECK-NEXT: %count = tensor_op.constant 2
// CHECK-NEXT: func.return %last, %checked, %count
func.func @rows(%m: !tensor_op.dense<real, 2>) -> (!tensor_op.dense<real, 1>, !tensor_op.dense<real, 1>, !tensor_op.dense<i64>) {
  %five = tensor_op.constant 5 : !tensor_op.dense<i64>
  %pets = tensor_op.embed_all ["cat", "dog"] : !tensor_op.dense<real, 2>
  %last = tensor_op.take %pets, %five : !tensor_op.dense<real, 1>
  %vector = tensor_op.full_width %last : !tensor_op.dense<real, 1>
  %unknown = tensor_op.take %m, %five : !tensor_op.dense<real, 1>
  %checked = tensor_op.full_width %unknown : !tensor_op.dense<real, 1>
  %count = tensor_op.size -2, %pets : !tensor_op.dense<i64>
  func.return %vector, %checked, %count : !tensor_op.dense<real, 1>, !tensor_op.dense<real, 1>, !tensor_op.dense<i64>
}

// CHECK-LABEL: func.func @length
// CHECK-NEXT: func.return %n
func.func @length(%items: !tensor_op.dense<i64, 1>, %n: !tensor_op.dense<i64>) -> !tensor_op.dense<i64> {
  %list = tensor_op.ragged_pack %items, %n : !tensor_op.ragged<!tensor_op.dense<i64>>
  %length = tensor_op.ragged_length %list : !tensor_op.dense<i64>
  func.return %length : !tensor_op.dense<i64>
}

// Adding 0.0 turns -0.0 into 0.0.
// CHECK-LABEL: func.func @plus_zero
// CHECK: tensor_op.add
func.func @plus_zero(%x: !tensor_op.dense<f64>) -> !tensor_op.dense<f64> {
  %zero = tensor_op.constant 0.0 : !tensor_op.dense<f64>
  %sum = tensor_op.add %x, %zero : !tensor_op.dense<f64>
  func.return %sum : !tensor_op.dense<f64>
}
