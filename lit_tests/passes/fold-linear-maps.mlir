// RUN: sutra-opt %s -p fold-linear-maps | filecheck %s
// RUN: sutra-opt %s -p fold-linear-maps --binding hadamard | filecheck %s --check-prefix=DIAGONAL
// RUN: sutra-opt %s -p 'fold-linear-maps{rows=0}' | filecheck %s --check-prefix=SPENT

// With diagonal rotations the sum is cheaper than a second product.
// CHECK-LABEL: func.func @store_and_read
// CHECK:      %[[READ:.*]] = vsa.bind %r, %words
// CHECK-NEXT: %[[X:.*]] = vsa.unbind %r, %[[READ]]
// CHECK-NEXT: %[[Y:.*]] = vsa.unbind %s, %[[READ]]
// CHECK-NEXT: %scores = vsa.project "semantic", %[[X]], %[[Y]], %x, %y
// DIAGONAL-LABEL: func.func @store_and_read
// DIAGONAL:      %record = vsa.sum_of_binds
// DIAGONAL-NEXT: %[[READ:.*]] = vsa.bind %r, %words
// DIAGONAL-NEXT: vsa.project "semantic", %[[READ]], %record
// SPENT-LABEL: func.func @store_and_read
// SPENT: vsa.project "semantic", %words, %query
func.func @store_and_read(%x: !vsa.vector, %y: !vsa.vector) -> !vsa.tensor<1> {
  %r = vsa.embed "r" : !vsa.vector
  %s = vsa.embed "s" : !vsa.vector
  %words = vsa.embed_all ["a", "b"] : !vsa.tensor<2>
  %record = vsa.sum_of_binds 2, %r, %s, %x, %y : !vsa.vector
  %query = vsa.unbind %r, %record : !vsa.vector
  %scores = vsa.matmul %words, %query : !vsa.tensor<1>
  func.return %scores : !vsa.tensor<1>
}

// CHECK-LABEL: func.func @many_candidates
// CHECK: vsa.project "semantic", %words, %record
func.func @many_candidates(%x: !vsa.vector, %y: !vsa.vector) -> !vsa.tensor<1> {
  %r = vsa.embed "r" : !vsa.vector
  %words = vsa.random "unit", "words", 2000 : !vsa.tensor<2>
  %record = vsa.sum_of_binds 2, %r, %r, %x, %y : !vsa.vector
  %scores = vsa.matmul %words, %record : !vsa.tensor<1>
  func.return %scores : !vsa.tensor<1>
}

// The rows are not zero on the synthetic block, and the constant term is read at build time.
// CHECK-LABEL: func.func @full_width
// CHECK:      %[[X:.*]] = vsa.project "full", %{{.*}}, %x
// CHECK-NEXT: %[[OFFSET:.*]] = vsa.project "full", %{{.*}}, %r
// CHECK-NEXT: vsa.add %[[X]], %[[OFFSET]]
func.func @full_width(%x: !vsa.vector) -> !vsa.tensor<1> {
  %r = vsa.embed "r" : !vsa.vector
  %masks = vsa.random "signs", "masks", 2 : !vsa.tensor<2>
  %bound = vsa.bind %r, %x : !vsa.vector
  %moved = vsa.sub %bound, %r : !vsa.vector
  %scores = vsa.matmul %masks, %moved : !vsa.tensor<1>
  func.return %scores : !vsa.tensor<1>
}

// CHECK-LABEL: func.func @needed_anyway_or_not_constant
// CHECK: vsa.project "semantic", %words, %kept
// CHECK: vsa.project "semantic", %words, %keyed
func.func @needed_anyway_or_not_constant(%x: !vsa.vector, %y: !vsa.vector) -> (!vsa.tensor<1>, !vsa.tensor<1>, !vsa.vector) {
  %r = vsa.embed "r" : !vsa.vector
  %words = vsa.embed_all ["a", "b"] : !vsa.tensor<2>
  %kept = vsa.bind %r, %x : !vsa.vector
  %keyed = vsa.bind %y, %x : !vsa.vector
  %a = vsa.matmul %words, %kept : !vsa.tensor<1>
  %b = vsa.matmul %words, %keyed : !vsa.tensor<1>
  func.return %a, %b, %kept : !vsa.tensor<1>, !vsa.tensor<1>, !vsa.vector
}

// CHECK-LABEL: func.func @cosine
// CHECK:      %[[MOVED:.*]] = vsa.bind %r, %a
// CHECK-NEXT: vsa.similarity %x, %[[MOVED]]
// DIAGONAL-LABEL: func.func @cosine
// DIAGONAL: vsa.similarity %a, %query
func.func @cosine(%x: !vsa.vector) -> !vsa.number {
  %r = vsa.embed "r" : !vsa.vector
  %a = vsa.embed "a" : !vsa.vector
  %query = vsa.unbind %r, %x : !vsa.vector
  %near = vsa.similarity %a, %query : !vsa.number
  func.return %near : !vsa.number
}

// CHECK-LABEL: func.func @rotations
// CHECK:      %[[FIRST:.*]] = vsa.rotation %r
// CHECK-NEXT: %[[SECOND:.*]] = vsa.bind %s, %[[FIRST]]
// CHECK-NEXT: %rotations = vsa.bind %r, %[[SECOND]]
// CHECK-NEXT: %c = vsa.transform %rotations, %x
// DIAGONAL-LABEL: func.func @rotations
// DIAGONAL: %c = vsa.bind %r, %b
func.func @rotations(%x: !vsa.vector) -> !vsa.vector {
  %r = vsa.embed "r" : !vsa.vector
  %s = vsa.embed "s" : !vsa.vector
  %a = vsa.unbind %r, %x : !vsa.vector
  %b = vsa.bind %s, %a : !vsa.vector
  %c = vsa.bind %r, %b : !vsa.vector
  func.return %c : !vsa.vector
}

// Going through one axis is cheaper than one 3 by 3 product. Coming back to it is not.
// CHECK-LABEL: func.func @matrices
// CHECK:      %narrow = vsa.matmul %wide, %x
// CHECK-NEXT: %spread = vsa.matmul %tall, %narrow
// CHECK-NEXT: %[[BOTH:.*]] = vsa.matmul %wide, %tall
// CHECK-NEXT: %gathered = vsa.matmul %y, %[[BOTH]]
func.func @matrices(%x: !vsa.tensor<1>, %y: !vsa.tensor<1>) -> (!vsa.tensor<1>, !vsa.tensor<1>) {
  %wide = vsa.constant [[1.0, 2.0, 3.0]] : !vsa.tensor<2>
  %tall = vsa.constant [[1.0], [2.0], [3.0]] : !vsa.tensor<2>
  %narrow = vsa.matmul %wide, %x : !vsa.tensor<1>
  %spread = vsa.matmul %tall, %narrow : !vsa.tensor<1>
  %broad = vsa.matmul %y, %wide : !vsa.tensor<1>
  %gathered = vsa.matmul %broad, %tall : !vsa.tensor<1>
  func.return %spread, %gathered : !vsa.tensor<1>, !vsa.tensor<1>
}

// The run reports this one, at its place.
// CHECK-LABEL: func.func @sizes_do_not_match
// CHECK: vsa.matmul %wide, %once
func.func @sizes_do_not_match(%x: !vsa.tensor<1>) -> !vsa.tensor<1> {
  %wide = vsa.constant [[1.0, 2.0, 3.0]] : !vsa.tensor<2>
  %once = vsa.matmul %wide, %x : !vsa.tensor<1>
  %twice = vsa.matmul %wide, %once : !vsa.tensor<1>
  func.return %twice : !vsa.tensor<1>
}

// Two paths to one vector end as one matrix.
// CHECK-LABEL: func.func @paths_meet
// CHECK:      %[[ROTATED:.*]] = vsa.unbind %r, %words
// CHECK-NEXT: %[[BOTH:.*]] = vsa.add %words, %[[ROTATED]]
// CHECK-NEXT: vsa.project "semantic", %[[BOTH]], %x
func.func @paths_meet(%x: !vsa.vector) -> !vsa.tensor<1> {
  %r = vsa.embed "r" : !vsa.vector
  %words = vsa.embed_all ["a", "b"] : !vsa.tensor<2>
  %bound = vsa.bind %r, %x : !vsa.vector
  %sum = vsa.add %x, %bound : !vsa.vector
  %scores = vsa.matmul %words, %sum : !vsa.tensor<1>
  func.return %scores : !vsa.tensor<1>
}
