// RUN: sutra-translate %s --emit=torch | filecheck %s

// The Python for each op of `tensor_op`.
!int = !tensor_op.dense<i64>
!number = !tensor_op.dense<f64>
!bool = !tensor_op.dense<bool>
!vector = !tensor_op.dense<real, 1>
!matrix = !tensor_op.dense<real, 2>
!ints = !tensor_op.dense<i64, 1>
!text = !tensor_op.ragged<!tensor_op.dense<i64>>

// CHECK-LABEL: def op_add(
// CHECK: r = a + b
func.func @op_add(%a: !number, %b: !number) -> !number {
  %r = tensor_op.add %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_sub(
// CHECK: r = a - b
func.func @op_sub(%a: !int, %b: !int) -> !int {
  %r = tensor_op.sub %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_mul(
// CHECK: r = a * b
func.func @op_mul(%a: !vector, %b: !vector) -> !vector {
  %r = tensor_op.mul %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_add_product(
// CHECK: r = torch.addcmul(a, b, c)
func.func @op_add_product(%a: !vector, %b: !vector, %c: !vector) -> !vector {
  %r = tensor_op.add_product %a, %b, %c : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_div(
// CHECK: r = a / b
func.func @op_div(%a: !number, %b: !number) -> !number {
  %r = tensor_op.div %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_pow(
// CHECK: r = torch.pow(a, b)
func.func @op_pow(%a: !number, %b: !number) -> !number {
  %r = tensor_op.pow %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_atan2(
// CHECK: r = torch.atan2(a, b)
func.func @op_atan2(%a: !number, %b: !number) -> !number {
  %r = tensor_op.atan2 %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_minimum(
// CHECK: r = torch.minimum(a, b)
func.func @op_minimum(%a: !number, %b: !number) -> !number {
  %r = tensor_op.minimum %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_maximum(
// CHECK: r = torch.maximum(a, b)
func.func @op_maximum(%a: !number, %b: !number) -> !number {
  %r = tensor_op.maximum %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_fmod(
// CHECK: r = torch.fmod(a, b)
func.func @op_fmod(%a: !number, %b: !number) -> !number {
  %r = tensor_op.fmod %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_remainder(
// CHECK: r = a % b
func.func @op_remainder(%a: !int, %b: !int) -> !int {
  %r = tensor_op.remainder %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_floor_div(
// CHECK: r = a // b
func.func @op_floor_div(%a: !int, %b: !int) -> !int {
  %r = tensor_op.floor_div %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_trunc_div(
// CHECK: r = a.div(b, rounding_mode="trunc")
func.func @op_trunc_div(%a: !int, %b: !int) -> !int {
  %r = tensor_op.trunc_div %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_and(
// CHECK: r = a & b
func.func @op_and(%a: !bool, %b: !bool) -> !bool {
  %r = tensor_op.and %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: def op_or(
// CHECK: r = a | b
func.func @op_or(%a: !int, %b: !int) -> !int {
  %r = tensor_op.or %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_xor(
// CHECK: r = a ^ b
func.func @op_xor(%a: !int, %b: !int) -> !int {
  %r = tensor_op.xor %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_shift_left(
// CHECK: r = a << b
func.func @op_shift_left(%a: !int, %b: !int) -> !int {
  %r = tensor_op.shift_left %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_shift_right(
// CHECK: r = a >> b
func.func @op_shift_right(%a: !int, %b: !int) -> !int {
  %r = tensor_op.shift_right %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_compare(
// CHECK: r = a < b
func.func @op_compare(%a: !number, %b: !number) -> !bool {
  %r = tensor_op.compare "lt", %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: def op_not(
// CHECK: r = ~a
func.func @op_not(%a: !bool) -> !bool {
  %r = tensor_op.not %a : !bool
  func.return %r : !bool
}

// CHECK-LABEL: def op_math(
// CHECK: r = a.sin()
func.func @op_math(%a: !vector) -> !vector {
  %r = tensor_op.math "sin", %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_clamp(
// CHECK: r = a.clamp(-1.0, 1.0)
func.func @op_clamp(%a: !number) -> !number {
  %r = tensor_op.clamp -1.0, 1.0, %a : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_where(
// CHECK: r = torch.where(a, b, c)
func.func @op_where(%a: !bool, %b: !number, %c: !number) -> !number {
  %r = tensor_op.where %a, %b, %c : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_cast(
// CHECK: r = a.double()
func.func @op_cast(%a: !int) -> !number {
  %r = tensor_op.cast %a : !number
  func.return %r : !number
}

// CHECK-LABEL: def op_unsqueeze(
// CHECK: r = a.unsqueeze(-1)
func.func @op_unsqueeze(%a: !vector) -> !matrix {
  %r = tensor_op.unsqueeze -1, %a : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: def op_select(
// CHECK: r = a[..., 0, :]
func.func @op_select(%a: !matrix) -> !vector {
  %r = tensor_op.select -2, 0, %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_slice(
// CHECK: r = a[..., 2:-3]
func.func @op_slice(%a: !vector) -> !vector {
  %r = tensor_op.slice -1, 2, -3, %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_flip(
// CHECK: r = a.flip(-1)
func.func @op_flip(%a: !vector) -> !vector {
  %r = tensor_op.flip -1, %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_roll(
// CHECK: r = a.roll(3, -2)
func.func @op_roll(%a: !tensor_op.dense<f64, 2>) -> !tensor_op.dense<f64, 2> {
  %r = tensor_op.roll -2, 3, %a : !tensor_op.dense<f64, 2>
  func.return %r : !tensor_op.dense<f64, 2>
}

// CHECK-LABEL: def op_reshape(
// CHECK: r = reshape_rows(a, 2, [-1])
func.func @op_reshape(%a: !tensor_op.dense<f64, 2>) -> !tensor_op.dense<f64, 1> {
  %r = tensor_op.reshape [-1], %a : !tensor_op.dense<f64, 1>
  func.return %r : !tensor_op.dense<f64, 1>
}

// CHECK-LABEL: def op_flatten(
// CHECK: r = a.flatten(-2, -1)
func.func @op_flatten(%a: !matrix) -> !vector {
  %r = tensor_op.flatten -1, %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_transpose(
// CHECK: r = a.mT
func.func @op_transpose(%a: !matrix) -> !matrix {
  %r = tensor_op.transpose %a : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: def op_pad(
// CHECK: r = torch.nn.functional.pad(a, (0, 100), value=1.0)
func.func @op_pad(%a: !vector) -> !vector {
  %r = tensor_op.pad 0, 100, 1.0, %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_stack(
// CHECK: r = stack_rows([a, b], 1)
func.func @op_stack(%a: !vector, %b: !vector) -> !matrix {
  %r = tensor_op.stack %a, %b : !matrix
  func.return %r : !matrix
}

// CHECK-LABEL: def op_concat(
// CHECK: r = side_by_side([a, b])
func.func @op_concat(%a: !vector, %b: !vector) -> !vector {
  %r = tensor_op.concat %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_take(
// CHECK: r = take_row(a, b, 2)
func.func @op_take(%a: !matrix, %b: !int) -> !vector {
  %r = tensor_op.take %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_take_rows(
// CHECK: r = take_rows(a, b, 2)
func.func @op_take_rows(%a: !tensor_op.dense<f64, 2>, %b: !ints) -> !tensor_op.dense<f64, 2> {
  %r = tensor_op.take_rows %a, %b : !tensor_op.dense<f64, 2>
  func.return %r : !tensor_op.dense<f64, 2>
}

// CHECK-LABEL: def op_gather(
// CHECK: r = a.index_select(-1, b)
func.func @op_gather(%a: !vector, %b: !ints) -> !vector {
  %r = tensor_op.gather %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_size(
// CHECK: r = torch.full((), a.shape[-2], device=self._like.device)
func.func @op_size(%a: !matrix) -> !int {
  %r = tensor_op.size -2, %a : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_iota(
// CHECK: r = torch.arange(a.shape[-1], device=self._like.device)
func.func @op_iota(%a: !vector) -> !ints {
  %r = tensor_op.iota -1, %a : !ints
  func.return %r : !ints
}

// CHECK-LABEL: def op_full_width(
// CHECK: r = full_width(self, a)
func.func @op_full_width(%a: !vector) -> !vector {
  %r = tensor_op.full_width %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_matmul(
// CHECK: r = times(a, b)
func.func @op_matmul(%a: !vector, %b: !matrix) -> !vector {
  %r = tensor_op.matmul %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_linear(
// CHECK: r = times(a, b.mT)
func.func @op_linear(%a: !vector, %b: !matrix) -> !vector {
  %r = tensor_op.linear %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_joint_linear(
// CHECK: r = joint_linear([b, c], a)
func.func @op_joint_linear(%a: !matrix, %b: !vector, %c: !vector) -> !vector {
  %r = tensor_op.joint_linear %a, %b, %c : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_einsum(
// CHECK: r = torch.einsum("...ij,...j->...i", a, b)
func.func @op_einsum(%a: !matrix, %b: !vector) -> !vector {
  %r = tensor_op.einsum "ij,j->i", %a, %b : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_reduce(
// CHECK: r = a.sum(-2)
func.func @op_reduce(%a: !matrix) -> !vector {
  %r = tensor_op.reduce "sum", -2, %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_norm(
// CHECK: r = torch.linalg.vector_norm(a, dim=-1, keepdim=True)
func.func @op_norm(%a: !vector) -> !vector {
  %r = tensor_op.norm %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_argmax(
// CHECK: r = a.argmax(-1)
func.func @op_argmax(%a: !vector) -> !int {
  %r = tensor_op.argmax %a : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_softmax(
// CHECK: r = a.softmax(-1)
func.func @op_softmax(%a: !vector) -> !vector {
  %r = tensor_op.softmax %a : !vector
  func.return %r : !vector
}

// CHECK-LABEL: def op_log_softmax(
// CHECK: r = a.log_softmax(-1)
func.func @op_log_softmax(%a: !tensor_op.dense<f64, 2>) -> !tensor_op.dense<f64, 2> {
  %r = tensor_op.log_softmax %a : !tensor_op.dense<f64, 2>
  func.return %r : !tensor_op.dense<f64, 2>
}

// CHECK-LABEL: def op_ranking(
// CHECK: r = a.argsort(dim=-1, descending=True, stable=True)
func.func @op_ranking(%a: !tensor_op.dense<f64, 2>) -> !tensor_op.dense<i64, 2> {
  %r = tensor_op.ranking %a : !tensor_op.dense<i64, 2>
  func.return %r : !tensor_op.dense<i64, 2>
}

// CHECK-LABEL: def op_repeated(
// CHECK: r = repeated(a)
func.func @op_repeated(%a: !vector) -> !tensor_op.dense<bool, 1> {
  %r = tensor_op.repeated %a : !tensor_op.dense<bool, 1>
  func.return %r : !tensor_op.dense<bool, 1>
}

// CHECK-LABEL: def op_nearest_string(
// CHECK: r = lookup(Ragged(Ragged(self.strings_items, self.strings_length_2), self.strings_length),
func.func @op_nearest_string(%a: !vector) -> !text {
  %r = tensor_op.nearest_string %a : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_list(
// CHECK: r = ragged_of([a, b])
func.func @op_ragged_list(%a: !int, %b: !int) -> !text {
  %r = tensor_op.ragged_list %a, %b : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_repeat(
// CHECK: r = ragged_repeat(a, 3)
func.func @op_ragged_repeat(%a: !int) -> !text {
  %r = tensor_op.ragged_repeat 3, %a : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_fill(
// CHECK: r = ragged_fill(a, b)
func.func @op_ragged_fill(%a: !text, %b: !int) -> !text {
  %r = tensor_op.ragged_fill %a, %b : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_pack(
// CHECK: r = ragged_pack(a, b, 1)
func.func @op_ragged_pack(%a: !ints, %b: !int) -> !text {
  %r = tensor_op.ragged_pack %a, %b : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_items(
// CHECK: r = ragged_items(a)
func.func @op_ragged_items(%a: !text) -> !ints {
  %r = tensor_op.ragged_items %a : !ints
  func.return %r : !ints
}

// CHECK-LABEL: def op_ragged_length(
// CHECK: r = a.length
func.func @op_ragged_length(%a: !text) -> !int {
  %r = tensor_op.ragged_length %a : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_ragged_get(
// CHECK: r = scalars_get(a, b)
func.func @op_ragged_get(%a: !text, %b: !int) -> !int {
  %r = tensor_op.ragged_get %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_ragged_gather(
// CHECK: r = ragged_gather(a, b)
func.func @op_ragged_gather(%a: !text, %b: !ints) -> !text {
  %r = tensor_op.ragged_gather %a, %b : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_set(
// CHECK: r = scalars_set(a, b, c)
func.func @op_ragged_set(%a: !text, %b: !int, %c: !int) -> !text {
  %r = tensor_op.ragged_set %a, %b, %c : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_concat(
// CHECK: r = scalars_concat(a, b)
func.func @op_ragged_concat(%a: !text, %b: !text) -> !text {
  %r = tensor_op.ragged_concat %a, %b : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_slice(
// CHECK: r = ragged_slice(a, b, c)
func.func @op_ragged_slice(%a: !text, %b: !int, %c: !int) -> !text {
  %r = tensor_op.ragged_slice %a, %b, %c : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_reverse(
// CHECK: r = ragged_reverse(a)
func.func @op_ragged_reverse(%a: !text) -> !text {
  %r = tensor_op.ragged_reverse %a : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_where(
// CHECK: r = ragged_where(a, b, c)
func.func @op_ragged_where(%a: !bool, %b: !text, %c: !text) -> !text {
  %r = tensor_op.ragged_where %a, %b, %c : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_ragged_compare(
// CHECK: r = ragged_order(a, b) < 0
func.func @op_ragged_compare(%a: !text, %b: !text) -> !bool {
  %r = tensor_op.ragged_compare "lt", %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: def op_ragged_digits(
// CHECK: r = ragged_digits(a)
func.func @op_ragged_digits(%a: !int) -> !text {
  %r = tensor_op.ragged_digits %a : !text
  func.return %r : !text
}

// CHECK-LABEL: def op_frames(
// CHECK: stack = new_stack(a, 0, 100001)
// CHECK: written = write_frame(stack, a, a, b)
// CHECK: r = read_frame(written, a)
func.func @op_frames(%a: !int, %b: !bool) -> !int {
  %stack = tensor_op.new_stack %a : !tensor_op.frames<!int>
  %written = tensor_op.write_frame %stack, %a, %a, %b : !tensor_op.frames<!int>
  %r = tensor_op.read_frame %written, %a : !int
  func.return %r : !int
}

// CHECK-LABEL: def op_loop(
// CHECK: def test(i, bound):
// CHECK: def step(running, i, bound):
// CHECK: (r,) = loop(test, step, a, [b], [c])
func.func @op_loop(%a: !bool, %b: !int, %c: !int) -> !int {
  %r = tensor_op.loop %a state (%b) given (%c) test (%i, %bound) {
    %more = tensor_op.compare "lt", %i, %bound : !bool
    tensor_op.yield %more
  } step (%running, %i, %bound) {
    %next = tensor_op.add %i, %i : !int
    tensor_op.yield %next
  }
  func.return %r : !int
}

// A build computes the sources, so the code only reads them.
// CHECK-LABEL: def op_sources(
// CHECK: self.weights
// CHECK: self.word
// CHECK: self.words
// CHECK: self.table
// CHECK: self.packed
// CHECK: self.zeros
// CHECK: self.eye
// CHECK: self.drawn
// CHECK: self.rotation
func.func @sutra.init() {
  %start = tensor_op.embed "start" : !vector
  %weights = tensor_op.parameter "weights", %start : !vector
  tensor_op.define "weights", %weights
  func.return
}
func.func @op_sources() -> (!vector, !vector, !matrix, !vector, !matrix, !vector, !matrix, !tensor_op.dense<f64, 1>, !tensor_op.dense<f64, 2>) {
  %weights = tensor_op.global "weights" : !vector
  %word = tensor_op.embed "cat" : !vector
  %words = tensor_op.embed_all ["cat", "dog"] : !matrix
  %table = tensor_op.constant [1.0, 2.0] : !vector
  %packed = tensor_op.packed [1, 2], "AAAAAAAA8D8AAAAAAAAEwA==" : !matrix
  %zeros = tensor_op.zeros ["D"] : !vector
  %eye = tensor_op.eye : !matrix
  %drawn = tensor_op.gaussian 7, "key", ["d"] : !tensor_op.dense<f64, 1>
  %rotation = tensor_op.haar 7, "key" : !tensor_op.dense<f64, 2>
  func.return %weights, %word, %words, %table, %packed, %zeros, %eye, %drawn, %rotation : !vector, !vector, !matrix, !vector, !matrix, !vector, !matrix, !tensor_op.dense<f64, 1>, !tensor_op.dense<f64, 2>
}
