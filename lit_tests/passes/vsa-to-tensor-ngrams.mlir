// RUN: sutra-opt %s --split-input-file -p vsa-to-tensor,hoist-constants | filecheck %s

// A small alphabet gives one stored table, and a call only numbers the letters and sums rows.
// CHECK-LABEL: func.func @small
// CHECK:     %ngram_table = tensor_op.global
// CHECK-NOT: tensor_op.einsum
// CHECK:     %grams = tensor_op.bag %{{[^ ,]*}}, %ngram_table, %{{[^ ,]*}} :
func.func @small(%s: !vsa.text) -> !vsa.vector {
  %grams = vsa.ngrams 3, "abcdefghijklmnopqrstuvwxyz", %s : !vsa.vector
  func.return %grams : !vsa.vector
}

// -----

// At this width only pairs fit in a table, so there are two.
// CHECK-LABEL: func.func @wide
// CHECK: %grams = tensor_op.bag %{{[^ ,]*}}, %ngram_table, %ngram_table_1, %{{[^ ,]*}}, %{{[^ ,]*}} :
builtin.module attributes {sutra.options = {dim = 10000}} {
  func.func @wide(%s: !vsa.text) -> !vsa.vector {
    %grams = vsa.ngrams 3, "abcdefghijklmnopqrstuvwxyz", %s : !vsa.vector
    func.return %grams : !vsa.vector
  }
}

// -----

// With no alphabet there is a table for each digit of each character.
// CHECK-LABEL: func.func @any
// CHECK: %grams = tensor_op.bag {{.*}}, %ngram_table_5, %{{[0-9]+}},
func.func @any(%s: !vsa.text) -> !vsa.vector {
  %grams = vsa.ngrams 2, "", %s : !vsa.vector
  func.return %grams : !vsa.vector
}
