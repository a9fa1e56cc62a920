// A record of two fields with constant roles, at each stage. With `qr` it ends as the paper's Appendix F.

// RUN: sutra-opt %s -p inline,canonicalize,cse | filecheck %s --check-prefix=INLINED
// RUN: sutra-opt %s -p inline,fuse-bundle-of-binds | filecheck %s --check-prefix=FUSED
// RUN: sutra-opt %s -p inline,fuse-bundle-of-binds,vsa-to-tensor | filecheck %s --check-prefix=TENSOR
// RUN: sutra-opt %s -p sutra-lower | filecheck %s --check-prefix=HOISTED
// RUN: sutra-translate %s --emit=torch | filecheck %s --check-prefix=TORCH

builtin.module attributes {sutra.options = {binding = "qr"}} {
  func.func private @encode2(%r_a: !vsa.vector, %f_a: !vsa.vector, %r_b: !vsa.vector, %f_b: !vsa.vector) -> !vsa.vector {
    %a = vsa.bind %r_a, %f_a : !vsa.vector
    %b = vsa.bind %r_b, %f_b : !vsa.vector
    %record = vsa.bundle %a, %b : !vsa.vector
    func.return %record : !vsa.vector
  }
  func.func @main(%f_a: !vsa.vector, %f_b: !vsa.vector) -> !vsa.vector {
    %colour = vsa.embed "colour" : !vsa.vector
    %shape = vsa.embed "shape" : !vsa.vector
    %record = func.call @encode2(%colour, %f_a, %shape, %f_b) : (!vsa.vector, !vsa.vector, !vsa.vector, !vsa.vector) -> !vsa.vector
    func.return %record : !vsa.vector
  }
}

// INLINED-NOT: @encode2
// INLINED:      %a = vsa.bind %colour, %f_a
// INLINED-NEXT: %b = vsa.bind %shape, %f_b
// INLINED-NEXT: %record = vsa.bundle %a, %b

// FUSED:      vsa.embed "shape"
// FUSED-NEXT: %record = vsa.bundle_of_binds 2, %colour, %shape, %f_a, %f_b
// FUSED-NEXT: func.return %record

// TENSOR-LABEL: func.func @main
// TENSOR-NEXT: %fillers = tensor_op.stack %f_a, %f_b
// TENSOR-NEXT: tensor_op.haar 0, "role:colour"
// TENSOR:      tensor_op.haar 0, "role:shape"
// TENSOR:      %rotations = tensor_op.stack
// TENSOR-NEXT: tensor_op.einsum "kij,kj->i", %rotations, %fillers

// HOISTED-LABEL: func.func @sutra.init
// HOISTED:      tensor_op.haar 0, "role:colour"
// HOISTED:      tensor_op.haar 0, "role:shape"
// HOISTED:      tensor_op.define "rotations"
// HOISTED-NEXT: func.return
// HOISTED-LABEL: func.func @main
// HOISTED-NEXT: %rotations = tensor_op.global "rotations" : !tensor_op.dense<real, 3>
// HOISTED-NEXT: %fillers = tensor_op.stack %f_a, %f_b
// HOISTED-NEXT: %[[SUM:.*]] = tensor_op.einsum "kij,kj->i", %rotations, %fillers
// HOISTED-NEXT: %[[WIDE:.*]] = tensor_op.cast %[[SUM]]
// HOISTED-NEXT: %[[NORM:.*]] = tensor_op.norm %[[WIDE]]
// HOISTED-NEXT: %[[NONZERO:.*]] = tensor_op.math "divisor", %[[NORM]]
// HOISTED-NEXT: %[[SAFE:.*]] = tensor_op.cast %[[NONZERO]]
// HOISTED-NEXT: %record = tensor_op.div %[[SUM]], %[[SAFE]]
// HOISTED-NEXT: func.return %record

// TORCH-LABEL: def main(self, f_a, f_b):
// TORCH:      fillers = stack_rows([f_a, f_b], 1)
// TORCH-NEXT: [[SUM:.*]] = torch.einsum("...kij,...kj->...i", self.rotations, fillers)
// TORCH-NEXT: {{.*}}torch.threshold(torch.linalg.vector_norm({{.*}}.double(), dim=-1, keepdim=True), 0, 1)
