// What is left for a call to do when roles and candidates are constant.

// RUN: sutra-opt %s --split-input-file -p sutra-lower | filecheck %s

// angular: one product with Q for all the fields, and no trigonometry.
// CHECK-LABEL: func.func @angular
// CHECK-NEXT: tensor_op.global "mix"
// CHECK-NEXT: tensor_op.global "roles_cos"
// CHECK-NEXT: tensor_op.global "roles_sin"
// CHECK-NEXT: %fillers = tensor_op.stack %a, %b
// CHECK-NEXT: tensor_op.slice -1, 0, -100, %fillers
// CHECK-NEXT: %mixed = tensor_op.linear %{{.*}}, %mix
// CHECK-NOT:  tensor_op.{{(linear|matmul|math "cos"|math "sin")}}
// CHECK:      func.return
func.func @angular(%a: !vsa.vector, %b: !vsa.vector) -> !vsa.vector {
  %r = vsa.embed "r" : !vsa.vector
  %s = vsa.embed "s" : !vsa.vector
  %x = vsa.bind %r, %a : !vsa.vector
  %y = vsa.bind %s, %b : !vsa.vector
  %record = vsa.bundle %x, %y : !vsa.vector
  func.return %record : !vsa.vector
}

// One product for all the candidates, which are normalised already.
// CHECK-LABEL: func.func @candidates
// CHECK-NEXT: tensor_op.global "candidates_unit"
// CHECK-NEXT: tensor_op.global "candidates_score_mask"
// CHECK-NEXT: tensor_op.linear %query, %candidates_unit
// CHECK-NEXT: tensor_op.add
// CHECK-NEXT: %best = tensor_op.argmax
func.func @candidates(%query: !vsa.vector) -> !vsa.int {
  %a = vsa.embed "a" : !vsa.vector
  %b = vsa.embed "b" : !vsa.vector
  %all = vsa.make_list %a, %b : !vsa.list<!vsa.vector>
  %best = vsa.argmax_cosine %query, %all : !vsa.int
  func.return %best : !vsa.int
}

// -----

// CHECK-LABEL: func.func @signs
// CHECK-NEXT: %colour_mask = tensor_op.global "colour_mask"
// CHECK-NEXT: %bound = tensor_op.mul %colour_mask, %v
builtin.module attributes {sutra.options = {binding = "signs"}} {
  func.func @signs(%v: !vsa.vector) -> !vsa.vector {
    %colour = vsa.embed "colour" : !vsa.vector
    %bound = vsa.bind %colour, %v : !vsa.vector
    func.return %bound : !vsa.vector
  }
}
