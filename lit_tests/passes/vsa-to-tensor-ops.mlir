// RUN: sutra-opt %s -p vsa-to-tensor | filecheck %s

// The ops that no other test of this pass has, each with the steps of its formula that are not casts or new axes.
!int = !vsa.int
!number = !vsa.number
!bool = !vsa.bool
!text = !vsa.text
!vector = !vsa.vector
!row = !vsa.tensor<1>
!matrix = !vsa.tensor<2>

// CHECK-LABEL: @packed(
// CHECK: tensor_op.packed [1, 2], "AAAAAAAA8D8AAAAAAAAEwA=="
func.func @packed() -> !matrix {
  %r = vsa.packed [1, 2], "AAAAAAAA8D8AAAAAAAAEwA==" : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @zero(
// CHECK: tensor_op.zeros ["D"]
func.func @zero() -> !vector {
  %r = vsa.zero : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @embed_all(
// CHECK: tensor_op.embed_all ["a", "b"]
func.func @embed_all() -> !matrix {
  %r = vsa.embed_all ["a", "b"] : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @trainable(
// CHECK: tensor_op.parameter "gain", %a
func.func @trainable(%a: !number) -> !number {
  %r = vsa.trainable "gain", %a : !number
  func.return %r : !number
}

// CHECK-LABEL: @add(
// CHECK: tensor_op.add %a, %b
func.func @add(%a: !int, %b: !int) -> !int {
  %r = vsa.add %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @sub(
// CHECK: tensor_op.sub %a, %b
func.func @sub(%a: !int, %b: !int) -> !int {
  %r = vsa.sub %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @min(
// CHECK: tensor_op.minimum %a, %b
func.func @min(%a: !int, %b: !int) -> !int {
  %r = vsa.min %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @max(
// CHECK: tensor_op.maximum %a, %b
func.func @max(%a: !int, %b: !int) -> !int {
  %r = vsa.max %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @div(
// CHECK: tensor_op.div %a, %b
func.func @div(%a: !number, %b: !number) -> !number {
  %r = vsa.div %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: @pow(
// CHECK: tensor_op.pow %a, %b
func.func @pow(%a: !number, %b: !number) -> !number {
  %r = vsa.pow %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: @atan2(
// CHECK: tensor_op.atan2 %a, %b
func.func @atan2(%a: !number, %b: !number) -> !number {
  %r = vsa.atan2 %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: @quot(
// CHECK: tensor_op.or
// CHECK: tensor_op.where
// CHECK: tensor_op.trunc_div
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.math "neg"
// CHECK: tensor_op.where
func.func @quot(%a: !int, %b: !int) -> !int {
  %r = vsa.quot %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @floor_div(
// CHECK: tensor_op.or
// CHECK: tensor_op.where
// CHECK: tensor_op.floor_div
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.math "neg"
// CHECK: tensor_op.where
func.func @floor_div(%a: !int, %b: !int) -> !int {
  %r = vsa.floor_div %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @bit_and(
// CHECK: tensor_op.and %a, %b
func.func @bit_and(%a: !int, %b: !int) -> !int {
  %r = vsa.bit_and %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @bit_or(
// CHECK: tensor_op.or %a, %b
func.func @bit_or(%a: !int, %b: !int) -> !int {
  %r = vsa.bit_or %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @bit_xor(
// CHECK: tensor_op.xor %a, %b
func.func @bit_xor(%a: !int, %b: !int) -> !int {
  %r = vsa.bit_xor %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @shift_left(
// CHECK: tensor_op.and
// CHECK: tensor_op.shift_left
func.func @shift_left(%a: !int, %b: !int) -> !int {
  %r = vsa.shift_left %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @shift_right(
// CHECK: tensor_op.and
// CHECK: tensor_op.shift_right
func.func @shift_right(%a: !int, %b: !int) -> !int {
  %r = vsa.shift_right %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @math(
// CHECK: tensor_op.math "sqrt", %a
func.func @math(%a: !vector) -> !vector {
  %r = vsa.math "sqrt", %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @compare(
// CHECK: tensor_op.ragged_compare "le", %a, %b
func.func @compare(%a: !text, %b: !text) -> !bool {
  %r = vsa.compare "le", %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: @make_list(
// CHECK: tensor_op.ragged_list %a, %b
func.func @make_list(%a: !int, %b: !int) -> !vsa.list<!vsa.int> {
  %r = vsa.make_list %a, %b : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: @repeat(
// CHECK: tensor_op.ragged_repeat 3, %a
func.func @repeat(%a: !int) -> !vsa.list<!vsa.int> {
  %r = vsa.repeat 3, %a : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: @fill(
// CHECK: tensor_op.ragged_fill %a, %b
func.func @fill(%a: !text, %b: !int) -> !vsa.list<!vsa.int> {
  %r = vsa.fill %a, %b : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: @length(
// CHECK: tensor_op.ragged_length %a
func.func @length(%a: !text) -> !int {
  %r = vsa.length %a : !int
  func.return %r : !int
}

// CHECK-LABEL: @set(
// CHECK: tensor_op.ragged_set %a, %b, %c
func.func @set(%a: !text, %b: !int, %c: !int) -> !text {
  %r = vsa.set %a, %b, %c : !text
  func.return %r : !text
}

// CHECK-LABEL: @slice(
// CHECK: tensor_op.ragged_slice %a, %b, %c
func.func @slice(%a: !text, %b: !int, %c: !int) -> !text {
  %r = vsa.slice %a, %b, %c : !text
  func.return %r : !text
}

// CHECK-LABEL: @reverse(
// CHECK: tensor_op.ragged_reverse %a
func.func @reverse(%a: !text) -> !text {
  %r = vsa.reverse %a : !text
  func.return %r : !text
}

// CHECK-LABEL: @digits(
// CHECK: tensor_op.ragged_digits %a
func.func @digits(%a: !int) -> !text {
  %r = vsa.digits %a : !text
  func.return %r : !text
}

// CHECK-LABEL: @new_stack(
// CHECK: tensor_op.new_stack
func.func @new_stack() -> !vsa.stack<!vsa.int> {
  %r = vsa.new_stack : !vsa.stack<!vsa.int>
  func.return %r : !vsa.stack<!vsa.int>
}

// CHECK-LABEL: @write_frame(
// CHECK: tensor_op.write_frame %a, %b, %c, %d
func.func @write_frame(%a: !vsa.stack<!vsa.int>, %b: !int, %c: !int, %d: !bool) -> !vsa.stack<!vsa.int> {
  %r = vsa.write_frame %a, %b, %c, %d : !vsa.stack<!vsa.int>
  func.return %r : !vsa.stack<!vsa.int>
}

// CHECK-LABEL: @read_frame(
// CHECK: tensor_op.read_frame %a, %b
func.func @read_frame(%a: !vsa.stack<!vsa.int>, %b: !int) -> !int {
  %r = vsa.read_frame %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @stack(
// CHECK: tensor_op.stack %a, %b
func.func @stack(%a: !vector, %b: !vector) -> !matrix {
  %r = vsa.stack %a, %b : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @set_row(
// CHECK: tensor_op.iota -2
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.where
func.func @set_row(%a: !matrix, %b: !int, %c: !row) -> !matrix {
  %r = vsa.set_row %a, %b, %c : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @size(
// CHECK: tensor_op.size -2, %a
func.func @size(%a: !matrix) -> !int {
  %r = vsa.size %a : !int
  func.return %r : !int
}

// CHECK-LABEL: @norm(
// CHECK: tensor_op.norm
func.func @norm(%a: !vector) -> !number {
  %r = vsa.norm %a : !number
  func.return %r : !number
}

// CHECK-LABEL: @normalize(
// CHECK: tensor_op.norm
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.div
func.func @normalize(%a: !vector) -> !vector {
  %r = vsa.normalize %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @matmul(
// CHECK: tensor_op.linear %b, %a
func.func @matmul(%a: !matrix, %b: !vector) -> !row {
  %r = vsa.matmul %a, %b : !row
  func.return %r : !row
}

// CHECK-LABEL: @outer(
// CHECK: tensor_op.mul
func.func @outer(%a: !vector, %b: !vector) -> !matrix {
  %r = vsa.outer %a, %b : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @kron(
// CHECK: tensor_op.mul
// CHECK: tensor_op.flatten -1
// CHECK: tensor_op.flatten -2
func.func @kron(%a: !matrix, %b: !matrix) -> !matrix {
  %r = vsa.kron %a, %b : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @transpose(
// CHECK: tensor_op.transpose %a
func.func @transpose(%a: !matrix) -> !matrix {
  %r = vsa.transpose %a : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @reduce(
// CHECK: tensor_op.reduce "sum", -1, %a
func.func @reduce(%a: !matrix) -> !row {
  %r = vsa.reduce "sum", %a : !row
  func.return %r : !row
}

// CHECK-LABEL: @argmax(
// CHECK: tensor_op.argmax %a
func.func @argmax(%a: !row) -> !int {
  %r = vsa.argmax %a : !int
  func.return %r : !int
}

// CHECK-LABEL: @softmax(
// CHECK: tensor_op.softmax %a
func.func @softmax(%a: !row) -> !row {
  %r = vsa.softmax %a : !row
  func.return %r : !row
}

// CHECK-LABEL: @hardmax(
// CHECK: tensor_op.iota -1
// CHECK: tensor_op.argmax
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.where
func.func @hardmax(%a: !matrix) -> !matrix {
  %r = vsa.hardmax %a : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @padded(
// CHECK: tensor_op.ragged_items %a
func.func @padded(%a: !vsa.list<!vsa.vector>) -> !matrix {
  %r = vsa.padded %a : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @first_rows(
// CHECK: tensor_op.iota -2
// CHECK: tensor_op.compare "lt"
// CHECK: tensor_op.where
func.func @first_rows(%a: !matrix, %b: !int) -> !row {
  %r = vsa.first_rows %a, %b : !row
  func.return %r : !row
}

// CHECK-LABEL: @max_of_others(
// CHECK: tensor_op.argmax
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.where
// CHECK: tensor_op.reduce "amax", -1
// CHECK: tensor_op.reduce "amax", -1
// CHECK: tensor_op.where
func.func @max_of_others(%a: !row) -> !row {
  %r = vsa.max_of_others %a : !row
  func.return %r : !row
}

// CHECK-LABEL: @unbind(
// CHECK: tensor_op.full_width
// CHECK: tensor_op.linear
// CHECK: tensor_op.math "cos"
// CHECK: tensor_op.math "sin"
// CHECK: tensor_op.matmul
// CHECK: tensor_op.concat
func.func @unbind(%a: !matrix, %b: !vector) -> !matrix {
  %r = vsa.unbind %a, %b : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @rotation(
// CHECK: tensor_op.eye
// CHECK: tensor_op.linear
// CHECK: tensor_op.math "cos"
// CHECK: tensor_op.math "sin"
// CHECK: tensor_op.matmul
// CHECK: tensor_op.concat
func.func @rotation(%a: !vector) -> !matrix {
  %r = vsa.rotation %a : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @bundle(
// CHECK: tensor_op.add
// CHECK: tensor_op.norm
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.div
func.func @bundle(%a: !vector, %b: !vector) -> !vector {
  %r = vsa.bundle %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @similarity(
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.norm
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.div
// CHECK: tensor_op.linear
// CHECK: tensor_op.div
func.func @similarity(%a: !vector, %b: !matrix) -> !row {
  %r = vsa.similarity %a, %b : !row
  func.return %r : !row
}

// CHECK-LABEL: @argmax_cosine(
// CHECK: tensor_op.repeated
// CHECK: tensor_op.norm
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.or
// CHECK: tensor_op.where
// CHECK: tensor_op.argmax
func.func @argmax_cosine(%a: !vector, %b: !matrix) -> !int {
  %r = vsa.argmax_cosine %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @lift(
// CHECK: tensor_op.pad 2, 97, 0.0
// CHECK: tensor_op.zeros ["d"]
// CHECK: tensor_op.concat
func.func @lift(%a: !number) -> !vector {
  %r = vsa.lift 2, %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @axis(
// CHECK: tensor_op.select -1, -100
func.func @axis(%a: !vector) -> !number {
  %r = vsa.axis 0, %a : !number
  func.return %r : !number
}

// CHECK-LABEL: @lift_text(
// CHECK: tensor_op.ragged_items
// CHECK: tensor_op.pad 0, 97, 0.0
// CHECK: tensor_op.slice -1, 0, 2
// CHECK: tensor_op.slice -1, 2, 97
// CHECK: tensor_op.zeros ["d"]
// CHECK: tensor_op.concat
func.func @lift_text(%a: !text) -> !vector {
  %r = vsa.lift_text %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @read_text(
// CHECK: tensor_op.compare "le"
// CHECK: tensor_op.and
// CHECK: tensor_op.where
// CHECK: tensor_op.reduce "amin", -1
// CHECK: tensor_op.where
// CHECK: tensor_op.ragged_pack
func.func @read_text(%a: !vector) -> !text {
  %r = vsa.read_text %a : !text
  func.return %r : !text
}

// CHECK-LABEL: @shuffle(
// CHECK: tensor_op.slice -1, 0, -100
// CHECK: tensor_op.slice -1, -100, 0
// CHECK: tensor_op.gather
// CHECK: tensor_op.concat
func.func @shuffle(%a: !vector) -> !vector {
  %r = vsa.shuffle [99, 98, 97, 96, 95, 94, 93, 92, 91, 90, 89, 88, 87, 86, 85, 84, 83, 82, 81, 80, 79, 78, 77, 76, 75, 74, 73, 72, 71, 70, 69, 68, 67, 66, 65, 64, 63, 62, 61, 60, 59, 58, 57, 56, 55, 54, 53, 52, 51, 50, 49, 48, 47, 46, 45, 44, 43, 42, 41, 40, 39, 38, 37, 36, 35, 34, 33, 32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0], %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @bundle_of_binds(
// CHECK: tensor_op.reduce "sum", -2
// CHECK: tensor_op.reduce "sum", -2
// CHECK: tensor_op.concat
// CHECK: tensor_op.norm
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.div
func.func @bundle_of_binds(%a: !vector, %b: !vector) -> !vector {
  %r = vsa.bundle_of_binds 1, %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @sum_of_binds(
// CHECK: tensor_op.math "cos"
// CHECK: tensor_op.math "sin"
// CHECK: tensor_op.linear
// CHECK: tensor_op.reduce "sum", -2
// CHECK: tensor_op.reduce "sum", -2
// CHECK: tensor_op.concat
func.func @sum_of_binds(%a: !vector, %b: !vector, %c: !vector) -> !vector {
  %r = vsa.sum_of_binds 1, %a, %b, %c : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @unit_similarity(
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.div
// CHECK: tensor_op.matmul
// CHECK: tensor_op.norm
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.div
func.func @unit_similarity(%a: !vector, %b: !vector) -> !number {
  %r = vsa.unit_similarity %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: @unit_rows(
// CHECK: tensor_op.norm
// CHECK: tensor_op.math "divisor"
// CHECK: tensor_op.div
func.func @unit_rows(%a: !matrix) -> !matrix {
  %r = vsa.unit_rows %a : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: @best_row(
// CHECK: tensor_op.repeated
// CHECK: tensor_op.norm
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.or
// CHECK: tensor_op.where
// CHECK: tensor_op.argmax
func.func @best_row(%a: !row, %b: !matrix) -> !int {
  %r = vsa.best_row 1, %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: @project(
// CHECK: tensor_op.slice -1, 0, -100
// CHECK: tensor_op.slice -1, 0, -100
// CHECK: tensor_op.linear
func.func @project(%a: !matrix, %b: !vector) -> !row {
  %r = vsa.project "semantic", %a, %b : !row
  func.return %r : !row
}

// CHECK-LABEL: @transform(
// CHECK: tensor_op.slice -1, 0, -100
// CHECK: tensor_op.slice -2, 0, -100
// CHECK: tensor_op.slice -1, 0, -100
// CHECK: tensor_op.matmul
// CHECK: tensor_op.slice -1, -100, 0
// CHECK: tensor_op.concat
func.func @transform(%a: !matrix, %b: !vector) -> !vector {
  %r = vsa.transform %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: @entry(
// CHECK: tensor_op.select -1, 2
func.func @entry(%a: !row) -> !number {
  %r = vsa.entry 2, %a : !number
  func.return %r : !number
}

// CHECK-LABEL: @lookup_rows(
// CHECK: tensor_op.norm
// CHECK: tensor_op.compare "eq"
// CHECK: tensor_op.or
// CHECK: tensor_op.where
// CHECK: tensor_op.argmax
// CHECK: tensor_op.ragged_gather
func.func @lookup_rows(%a: !vsa.list<!vsa.text>, %b: !matrix, %c: !matrix) -> !vsa.list<!vsa.text> {
  %r = vsa.lookup_rows %a, %b, %c : !vsa.list<!vsa.text>
  func.return %r : !vsa.list<!vsa.text>
}

// CHECK-LABEL: @launch(
// CHECK: kernel.launch "count", %a, %b : !tensor_op.dense<i64>
func.func @launch(%a: !bool, %b: !int) -> !int {
  %r = kernel.launch "count", %a, %b : !int
  func.return %r : !int
}
