// RUN: sutra-opt %s -p simplify-vectors | filecheck %s
// RUN: sutra-opt %s -p simplify-vectors --binding hadamard | filecheck %s --check-prefix=HADAMARD
// RUN: sutra-opt %s -p simplify-vectors --binding qr --verify-diagnostics

// CHECK-LABEL: func.func @inverse
// CHECK-NEXT: func.return %x
// HADAMARD-LABEL: func.func @inverse
// HADAMARD: vsa.unbind %r, %bound
func.func @inverse(%r: !vsa.vector, %x: !vsa.vector) -> !vsa.vector {
  // expected-error @+1 {{the 'qr' binding needs a constant role}}
  %bound = vsa.bind %r, %x : !vsa.vector
  %back = vsa.unbind %r, %bound : !vsa.vector
  func.return %back : !vsa.vector
}

// CHECK-LABEL: func.func @not_inverse
// CHECK-NEXT: vsa.bind %r, %x
// CHECK-NEXT: vsa.bind %r, %once
// CHECK-NEXT: vsa.unbind %s, %twice
func.func @not_inverse(%r: !vsa.vector, %s: !vsa.vector, %x: !vsa.vector) -> !vsa.vector {
  %once = vsa.bind %r, %x : !vsa.vector
  %twice = vsa.bind %r, %once : !vsa.vector
  %other = vsa.unbind %s, %twice : !vsa.vector
  func.return %other : !vsa.vector
}

// CHECK-LABEL: func.func @both_rotated
// CHECK-NEXT: vsa.similarity %x, %y
// HADAMARD-LABEL: func.func @both_rotated
// HADAMARD: vsa.similarity %a, %b
func.func @both_rotated(%r: !vsa.vector, %x: !vsa.vector, %y: !vsa.vector) -> !vsa.number {
  %a = vsa.bind %r, %x : !vsa.vector
  %b = vsa.bind %r, %y : !vsa.vector
  %near = vsa.similarity %a, %b : !vsa.number
  func.return %near : !vsa.number
}

// A rotation leaves the synthetic block alone, but a normalisation mixes the blocks.
// CHECK-LABEL: func.func @only_an_axis
// CHECK-NEXT: %b = vsa.bind %r, %y
// CHECK-NEXT: %unit = vsa.normalize %b
// CHECK-NEXT: vsa.add %x, %unit
func.func @only_an_axis(%r: !vsa.vector, %x: !vsa.vector, %y: !vsa.vector) -> !vsa.number {
  %a = vsa.bind %r, %x : !vsa.vector
  %b = vsa.bind %r, %y : !vsa.vector
  %unit = vsa.normalize %b : !vsa.vector
  %sum = vsa.add %a, %unit : !vsa.vector
  %real = vsa.axis 0, %sum : !vsa.number
  func.return %real : !vsa.number
}

// CHECK-LABEL: func.func @searched
// CHECK-NEXT: %record = vsa.sum_of_binds 1, %r, %x, %y
// CHECK-NEXT: %query = vsa.unbind %y, %record
// CHECK-NEXT: vsa.argmax_cosine %query, %candidates
func.func @searched(%r: !vsa.vector, %x: !vsa.vector, %y: !vsa.vector, %candidates: !vsa.tensor<2>) -> !vsa.int {
  %record = vsa.bundle_of_binds 1, %r, %x, %y : !vsa.vector
  %query = vsa.unbind %y, %record : !vsa.vector
  %best = vsa.argmax_cosine %query, %candidates : !vsa.int
  func.return %best : !vsa.int
}

// A cosine ignores length, so the bundle is a plain sum, under any binding.
// CHECK-LABEL: func.func @compared
// CHECK-NEXT: %both = vsa.add %x, %y
// CHECK-NEXT: %bound = vsa.bind %r, %both
// CHECK-NEXT: vsa.similarity %x, %bound
// HADAMARD-LABEL: func.func @compared
// HADAMARD-NEXT: vsa.add %x, %y
func.func @compared(%r: !vsa.vector, %x: !vsa.vector, %y: !vsa.vector) -> !vsa.number {
  %both = vsa.bundle %x, %y : !vsa.vector
  %bound = vsa.bind %r, %both : !vsa.vector
  %near = vsa.similarity %x, %bound : !vsa.number
  func.return %near : !vsa.number
}

// CHECK-LABEL: func.func @length_matters
// CHECK-NEXT: %inner = vsa.bundle %x, %y
// CHECK-NEXT: %role = vsa.normalize %x
// CHECK-NEXT: vsa.add %inner, %y
func.func @length_matters(%x: !vsa.vector, %y: !vsa.vector, %candidates: !vsa.tensor<2>) -> !vsa.int {
  %inner = vsa.bundle %x, %y : !vsa.vector
  %role = vsa.normalize %x : !vsa.vector
  %outer = vsa.bundle %inner, %y : !vsa.vector
  %query = vsa.unbind %role, %outer : !vsa.vector
  %best = vsa.argmax_cosine %query, %candidates : !vsa.int
  func.return %best : !vsa.int
}

// CHECK-LABEL: func.func @ranked
// CHECK:      %[[UNITS:.*]] = vsa.unit_rows %words
// CHECK-NEXT: %[[SCORES:.*]] = vsa.matmul %[[UNITS]], %x
// CHECK-NEXT: vsa.best_row 0, %[[SCORES]], %words
func.func @ranked(%x: !vsa.vector) -> !vsa.int {
  %words = vsa.embed_all ["a", "b"] : !vsa.tensor<2>
  %near = vsa.similarity %x, %words : !vsa.tensor<1>
  %best = vsa.argmax %near : !vsa.int
  func.return %best : !vsa.int
}

// CHECK-LABEL: func.func @ranked_with_other_lengths
// CHECK: vsa.argmax %near
func.func @ranked_with_other_lengths(%x: !vsa.vector) -> !vsa.int {
  %a = vsa.embed "a" : !vsa.vector
  %long = vsa.add %a, %a : !vsa.vector
  %rows = vsa.stack %a, %long : !vsa.tensor<2>
  %near = vsa.similarity %x, %rows : !vsa.tensor<1>
  %best = vsa.argmax %near : !vsa.int
  func.return %best : !vsa.int
}

// CHECK-LABEL: func.func @cleaned_up_and_looked_up
// CHECK:      %first = vsa.best_row 1, %{{.*}}, %words
// CHECK-NEXT: %[[TABLE:.*]] = vsa.lookup_rows %values, %words, %keys
// CHECK-NEXT: %value = vsa.get %[[TABLE]], %first
func.func @cleaned_up_and_looked_up(%x: !vsa.vector) -> !vsa.int {
  %words = vsa.embed_all ["a", "b", "c"] : !vsa.tensor<2>
  %keys = vsa.embed_all ["b", "a"] : !vsa.tensor<2>
  %values = vsa.constant [20, 10] : !vsa.list<!vsa.int>
  %first = vsa.argmax_cosine %x, %words : !vsa.int
  %row = vsa.row %words, %first : !vsa.tensor<1>
  %word = vsa.convert %row : !vsa.vector
  %second = vsa.argmax_cosine %word, %keys : !vsa.int
  %value = vsa.get %values, %second : !vsa.int
  func.return %value : !vsa.int
}

// CHECK-LABEL: func.func @named
// CHECK:      %words = vsa.embed_all [{{.*}}"a", "b", "c"
// CHECK-NEXT: %names = vsa.constant [{{.*}}"a", "b", "c"
// CHECK:      %[[BEST:.*]] = vsa.best_row 0, %{{.*}}, %words
// CHECK-NEXT: %rotated = vsa.get %names, %[[BEST]]
// CHECK-NEXT: %plain = vsa.nearest_string %x
func.func @named(%x: !vsa.vector) -> (!vsa.text, !vsa.text) {
  %role = vsa.embed "a" : !vsa.vector
  %found = vsa.unbind %role, %x : !vsa.vector
  %rotated = vsa.nearest_string %found : !vsa.text
  %plain = vsa.nearest_string %x : !vsa.text
  func.return %rotated, %plain : !vsa.text, !vsa.text
}

// CHECK-LABEL: func.func @sizes
// CHECK-NEXT: %known = vsa.constant 2
// CHECK-NEXT: %unknown = vsa.size %given
func.func @sizes(%given: !vsa.tensor<2>) -> (!vsa.int, !vsa.int) {
  %protos = vsa.global "protos" : !vsa.tensor<2>
  %known = vsa.size %protos : !vsa.int
  %unknown = vsa.size %given : !vsa.int
  func.return %known, %unknown : !vsa.int, !vsa.int
}

func.func private @sutra.init() {
  %start = vsa.embed_all ["a", "b"] : !vsa.tensor<2>
  %protos = vsa.trainable "protos", %start : !vsa.tensor<2>
  vsa.define "protos", %protos
  func.return
}
