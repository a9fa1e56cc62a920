// RUN: sutra-opt %s | sutra-opt --print-op-generic | sutra-opt | filecheck %s

// CHECK: %back = kernel.push_back %xs, %n : !vsa.list<!vsa.int>
// CHECK-NEXT: %front = kernel.push_front %xs, %n : !vsa.list<!vsa.int>
// CHECK-NEXT: %rows = kernel.copies %n, %xs : !vsa.list<!vsa.list<!vsa.int>>
// CHECK-NEXT: %changed = kernel.set_inner %rows, %n, %n, %n : !vsa.list<!vsa.list<!vsa.int>>
// CHECK-NEXT: %taken = kernel.take_frame %stack, %n : !vsa.list<!vsa.int>
func.func @lists(%xs: !vsa.list<!vsa.int>, %n: !vsa.int, %stack: !vsa.stack<!vsa.list<!vsa.int>>) {
  %back = kernel.push_back %xs, %n : !vsa.list<!vsa.int>
  %front = kernel.push_front %xs, %n : !vsa.list<!vsa.int>
  %rows = kernel.copies %n, %xs : !vsa.list<!vsa.list<!vsa.int>>
  %changed = kernel.set_inner %rows, %n, %n, %n : !vsa.list<!vsa.list<!vsa.int>>
  %taken = kernel.take_frame %stack, %n : !vsa.list<!vsa.int>
  func.return
}
