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
