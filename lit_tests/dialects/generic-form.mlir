// RUN: sutra-opt %s --print-op-generic | sutra-opt -p cse | filecheck %s

// CHECK: vsa.constant [1.0e-12, -inf, nan, 1.0e+22, 0.1]
// CHECK-NEXT: vsa.constant "\C3\A9"
// CHECK-NEXT: vsa.constant 0.0
// CHECK-NEXT: vsa.constant -0.0
func.func @literals() -> (!vsa.list<!vsa.number>, !vsa.text, !vsa.number, !vsa.number) {
  %numbers = vsa.constant [1.0e-12, -inf, nan, 1.0e+22, 0.1] : !vsa.list<!vsa.number>
  %text = vsa.constant "é" : !vsa.text
  %zero = vsa.constant 0.0 : !vsa.number
  %negative = vsa.constant -0.0 : !vsa.number
  func.return %numbers, %text, %zero, %negative : !vsa.list<!vsa.number>, !vsa.text, !vsa.number, !vsa.number
}

// Ints are MLIR's own, however they were spelled. Release 0.1 printed `#builtin.int<1>`.
// RUN: sutra-opt %s --print-op-generic | filecheck %s --check-prefix=GENERIC
// CHECK-LABEL: func.func @ints
// CHECK-NEXT: vsa.constant 1 : !vsa.int
// CHECK-NEXT: vsa.constant -2 : !vsa.int
// CHECK-NEXT: vsa.constant 3 : !vsa.int
// CHECK-NEXT: vsa.constant 1 : !vsa.bool
// CHECK-NEXT: vsa.constant [4, 5] : !vsa.list<!vsa.int>
// CHECK-NEXT: vsa.repeat 6, %now
// GENERIC: <{value = 1 : i64}>
// GENERIC-NEXT: <{value = -2 : i64}>
// GENERIC-NEXT: <{value = 3 : i64}>
// GENERIC-NEXT: <{value = 1 : i64}>
// GENERIC-NEXT: <{value = [4 : i64, 5 : i64]}>
// GENERIC-NEXT: <{count = 6 : i64}>
func.func @ints() {
  %now = "vsa.constant"() <{value = 1 : i64}> : () -> !vsa.int
  %earlier = "vsa.constant"() <{value = #builtin.int<-2>}> : () -> !vsa.int
  %narrow = "vsa.constant"() <{value = 3 : i32}> : () -> !vsa.int
  %bool = "vsa.constant"() <{value = true}> : () -> !vsa.bool
  %list = "vsa.constant"() <{value = [#builtin.int<4>, 5]}> : () -> !vsa.list<!vsa.int>
  %copies = "vsa.repeat"(%now) <{count = #builtin.int<6>}> : (!vsa.int) -> !vsa.list<!vsa.int>
  func.return
}
