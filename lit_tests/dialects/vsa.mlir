// RUN: sutra-opt %s | sutra-opt --print-op-generic | sutra-opt | filecheck %s

// CHECK-LABEL: func.func @plain(%n: !vsa.int, %x: !vsa.number, %c: !vsa.bool, %s: !vsa.text, %v: !vsa.vector, %m: !vsa.tensor<2>) {
// CHECK-NEXT: %whole = vsa.constant -7 : !vsa.int
// CHECK-NEXT: %tiny = vsa.constant 1.0e-12 : !vsa.number
// CHECK-NEXT: %least = vsa.constant -inf : !vsa.number
// CHECK-NEXT: %nan = vsa.constant nan : !vsa.truth
// CHECK-NEXT: %yes = vsa.constant 1 : !vsa.bool
// CHECK-NEXT: %quoted = vsa.constant "a \22b\22" : !vsa.text
// CHECK-NEXT{LITERAL}: %table = vsa.constant [[1.0, 2.0], [3.0, 4.0]] : !vsa.tensor<2>
// CHECK-NEXT: %words = vsa.constant ["a", ""] : !vsa.list<!vsa.text>
// CHECK-NEXT: %zero = vsa.zero : !vsa.vector
// CHECK-NEXT: %embed = vsa.embed "owl" : !vsa.vector
// CHECK-NEXT: %packed = vsa.packed [1, 2], "AAAAAAAA8D8AAAAAAAAEwA==" : !vsa.tensor<2>
// CHECK-NEXT: %embed_all = vsa.embed_all ["a", "b"] : !vsa.tensor<2>
// CHECK-NEXT: %random = vsa.random "unit", "key", 3 : !vsa.tensor<2>
// CHECK-NEXT: %trainable = vsa.trainable "gain", %x : !vsa.number
// CHECK-NEXT: vsa.define "gain", %x
// CHECK-NEXT: %global = vsa.global "gain" : !vsa.number
// CHECK-NEXT: vsa.fail "no", %c
// CHECK-NEXT: %make_list = vsa.make_list %n, %n : !vsa.list<!vsa.int>
// CHECK-NEXT: %repeat = vsa.repeat 3, %n : !vsa.list<!vsa.int>
// CHECK-NEXT: %fill = vsa.fill %s, %n : !vsa.list<!vsa.int>
// CHECK-NEXT: %length = vsa.length %s : !vsa.int
// CHECK-NEXT: %get = vsa.get %s, %n : !vsa.int
// CHECK-NEXT: %set = vsa.set %s, %n, %n : !vsa.text
// CHECK-NEXT: %concat = vsa.concat %s, %s : !vsa.text
// CHECK-NEXT: %slice = vsa.slice %s, %n, %n : !vsa.text
// CHECK-NEXT: %reverse = vsa.reverse %s : !vsa.text
// CHECK-NEXT: %digits = vsa.digits %n : !vsa.text
// CHECK-NEXT: %new_stack = vsa.new_stack : !vsa.stack<!vsa.int>
// CHECK-NEXT: %write_frame = vsa.write_frame %new_stack, %n, %n, %c : !vsa.stack<!vsa.int>
// CHECK-NEXT: %read_frame = vsa.read_frame %write_frame, %n : !vsa.int
// CHECK-NEXT: %add = vsa.add %n, %n : !vsa.int
// CHECK-NEXT: %sub = vsa.sub %n, %n : !vsa.int
// CHECK-NEXT: %mul = vsa.mul %n, %n : !vsa.int
// CHECK-NEXT: %min = vsa.min %n, %n : !vsa.int
// CHECK-NEXT: %max = vsa.max %n, %n : !vsa.int
// CHECK-NEXT: %rem = vsa.rem %n, %n : !vsa.int
// CHECK-NEXT: %mod = vsa.mod %n, %n : !vsa.int
// CHECK-NEXT: %quot = vsa.quot %n, %n : !vsa.int
// CHECK-NEXT: %floor_div = vsa.floor_div %n, %n : !vsa.int
// CHECK-NEXT: %bit_and = vsa.bit_and %n, %n : !vsa.int
// CHECK-NEXT: %bit_or = vsa.bit_or %n, %n : !vsa.int
// CHECK-NEXT: %bit_xor = vsa.bit_xor %n, %n : !vsa.int
// CHECK-NEXT: %shift_left = vsa.shift_left %n, %n : !vsa.int
// CHECK-NEXT: %shift_right = vsa.shift_right %n, %n : !vsa.int
// CHECK-NEXT: %div = vsa.div %x, %x : !vsa.number
// CHECK-NEXT: %pow = vsa.pow %x, %x : !vsa.number
// CHECK-NEXT: %atan2 = vsa.atan2 %x, %x : !vsa.number
// CHECK-NEXT: %math = vsa.math "sqrt", %v : !vsa.vector
// CHECK-NEXT: %compare = vsa.compare "le", %s, %s : !vsa.bool
// CHECK-NEXT: %convert = vsa.convert %c : !vsa.truth
// CHECK-NEXT: %choose = vsa.choose %c, %s, %s : !vsa.text
// CHECK-NEXT: %and = vsa.and %c, %c : !vsa.bool
// CHECK-NEXT: %or = vsa.or %c, %c : !vsa.bool
// CHECK-NEXT: %xor = vsa.xor %c, %c : !vsa.bool
// CHECK-NEXT: %xnor = vsa.xnor %c, %c : !vsa.bool
// CHECK-NEXT: %nand = vsa.nand %c, %c : !vsa.bool
// CHECK-NEXT: %nor = vsa.nor %c, %c : !vsa.bool
// CHECK-NEXT: %not = vsa.not %c : !vsa.bool
// CHECK-NEXT: %stack = vsa.stack %v, %v : !vsa.tensor<2>
// CHECK-NEXT: %row = vsa.row %m, %n : !vsa.tensor<1>
// CHECK-NEXT: %set_row = vsa.set_row %m, %n, %row : !vsa.tensor<2>
// CHECK-NEXT: %size = vsa.size %m : !vsa.int
// CHECK-NEXT: %norm = vsa.norm %v : !vsa.number
// CHECK-NEXT: %normalize = vsa.normalize %v : !vsa.vector
// CHECK-NEXT: %matmul = vsa.matmul %m, %v : !vsa.tensor<1>
// CHECK-NEXT: %outer = vsa.outer %v, %v : !vsa.tensor<2>
// CHECK-NEXT: %kron = vsa.kron %m, %m : !vsa.tensor<2>
// CHECK-NEXT: %transpose = vsa.transpose %m : !vsa.tensor<2>
// CHECK-NEXT: %reduce = vsa.reduce "sum", %m : !vsa.tensor<1>
// CHECK-NEXT: %argmax = vsa.argmax %row : !vsa.int
// CHECK-NEXT: %softmax = vsa.softmax %row : !vsa.tensor<1>
// CHECK-NEXT: %hardmax = vsa.hardmax %m : !vsa.tensor<2>
// CHECK-NEXT: %first_rows = vsa.first_rows %m, %n : !vsa.tensor<1>
// CHECK-NEXT: %max_of_others = vsa.max_of_others %row : !vsa.tensor<1>
// CHECK-NEXT: %bind = vsa.bind %v, %v : !vsa.vector
// CHECK-NEXT: %unbind = vsa.unbind %m, %v : !vsa.tensor<2>
// CHECK-NEXT: %rotation = vsa.rotation %v : !vsa.tensor<2>
// CHECK-NEXT: %bundle = vsa.bundle %v, %v : !vsa.vector
// CHECK-NEXT: %bundle_of_binds = vsa.bundle_of_binds 1, %v, %v : !vsa.vector
// CHECK-NEXT: %similarity = vsa.similarity %v, %m : !vsa.tensor<1>
// CHECK-NEXT: %argmax_cosine = vsa.argmax_cosine %v, %m : !vsa.int
// CHECK-NEXT: %nearest_string = vsa.nearest_string %v : !vsa.text
// CHECK-NEXT: %select = vsa.select %x, %v : !vsa.vector
// CHECK-NEXT: %vectors = vsa.make_list %v : !vsa.list<!vsa.vector>
// CHECK-NEXT: %padded = vsa.padded %vectors : !vsa.tensor<2>
// CHECK-NEXT: %sum_of_binds = vsa.sum_of_binds 1, %v, %v, %v : !vsa.vector
// CHECK-NEXT: %unit_similarity = vsa.unit_similarity %v, %v : !vsa.number
// CHECK-NEXT: %unit_rows = vsa.unit_rows %m : !vsa.tensor<2>
// CHECK-NEXT: %best_row = vsa.best_row 1, %row, %m : !vsa.int
// CHECK-NEXT: %project = vsa.project "semantic", %m, %v : !vsa.tensor<1>
// CHECK-NEXT: %transform = vsa.transform %m, %v : !vsa.vector
// CHECK-NEXT: %entry = vsa.entry 2, %row : !vsa.number
// CHECK-NEXT: %lookup_rows = vsa.lookup_rows %words, %m, %m : !vsa.list<!vsa.text>
// CHECK-NEXT: %lift = vsa.lift 2, %x : !vsa.vector
// CHECK-NEXT: %axis = vsa.axis 0, %v : !vsa.number
// CHECK-NEXT: %lift_text = vsa.lift_text %s : !vsa.vector
// CHECK-NEXT: %read_text = vsa.read_text %v : !vsa.text
// CHECK-NEXT: %shuffle = vsa.shuffle [99, 98, 97, 96, 95, 94, 93, 92, 91, 90, 89, 88, 87, 86, 85, 84, 83, 82, 81, 80, 79, 78, 77, 76, 75, 74, 73, 72, 71, 70, 69, 68, 67, 66, 65, 64, 63, 62, 61, 60, 59, 58, 57, 56, 55, 54, 53, 52, 51, 50, 49, 48, 47, 46, 45, 44, 43, 42, 41, 40, 39, 38, 37, 36, 35, 34, 33, 32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0], %v : !vsa.vector
func.func @plain(%n: !vsa.int, %x: !vsa.number, %c: !vsa.bool, %s: !vsa.text, %v: !vsa.vector, %m: !vsa.tensor<2>) {
  %whole = vsa.constant -7 : !vsa.int
  %tiny = vsa.constant 1.0e-12 : !vsa.number
  %least = vsa.constant -inf : !vsa.number
  %nan = vsa.constant nan : !vsa.truth
  %yes = vsa.constant 1 : !vsa.bool
  %quoted = vsa.constant "a \22b\22" : !vsa.text
  %table = vsa.constant [[1.0, 2.0], [3.0, 4.0]] : !vsa.tensor<2>
  %words = vsa.constant ["a", ""] : !vsa.list<!vsa.text>
  %zero = vsa.zero : !vsa.vector
  %embed = vsa.embed "owl" : !vsa.vector
  %packed = vsa.packed [1, 2], "AAAAAAAA8D8AAAAAAAAEwA==" : !vsa.tensor<2>
  %embed_all = vsa.embed_all ["a", "b"] : !vsa.tensor<2>
  %random = vsa.random "unit", "key", 3 : !vsa.tensor<2>
  %trainable = vsa.trainable "gain", %x : !vsa.number
  vsa.define "gain", %x
  %global = vsa.global "gain" : !vsa.number
  vsa.fail "no", %c
  %make_list = vsa.make_list %n, %n : !vsa.list<!vsa.int>
  %repeat = vsa.repeat 3, %n : !vsa.list<!vsa.int>
  %fill = vsa.fill %s, %n : !vsa.list<!vsa.int>
  %length = vsa.length %s : !vsa.int
  %get = vsa.get %s, %n : !vsa.int
  %set = vsa.set %s, %n, %n : !vsa.text
  %concat = vsa.concat %s, %s : !vsa.text
  %slice = vsa.slice %s, %n, %n : !vsa.text
  %reverse = vsa.reverse %s : !vsa.text
  %digits = vsa.digits %n : !vsa.text
  %new_stack = vsa.new_stack : !vsa.stack<!vsa.int>
  %write_frame = vsa.write_frame %new_stack, %n, %n, %c : !vsa.stack<!vsa.int>
  %read_frame = vsa.read_frame %write_frame, %n : !vsa.int
  %add = vsa.add %n, %n : !vsa.int
  %sub = vsa.sub %n, %n : !vsa.int
  %mul = vsa.mul %n, %n : !vsa.int
  %min = vsa.min %n, %n : !vsa.int
  %max = vsa.max %n, %n : !vsa.int
  %rem = vsa.rem %n, %n : !vsa.int
  %mod = vsa.mod %n, %n : !vsa.int
  %quot = vsa.quot %n, %n : !vsa.int
  %floor_div = vsa.floor_div %n, %n : !vsa.int
  %bit_and = vsa.bit_and %n, %n : !vsa.int
  %bit_or = vsa.bit_or %n, %n : !vsa.int
  %bit_xor = vsa.bit_xor %n, %n : !vsa.int
  %shift_left = vsa.shift_left %n, %n : !vsa.int
  %shift_right = vsa.shift_right %n, %n : !vsa.int
  %div = vsa.div %x, %x : !vsa.number
  %pow = vsa.pow %x, %x : !vsa.number
  %atan2 = vsa.atan2 %x, %x : !vsa.number
  %math = vsa.math "sqrt", %v : !vsa.vector
  %compare = vsa.compare "le", %s, %s : !vsa.bool
  %convert = vsa.convert %c : !vsa.truth
  %choose = vsa.choose %c, %s, %s : !vsa.text
  %and = vsa.and %c, %c : !vsa.bool
  %or = vsa.or %c, %c : !vsa.bool
  %xor = vsa.xor %c, %c : !vsa.bool
  %xnor = vsa.xnor %c, %c : !vsa.bool
  %nand = vsa.nand %c, %c : !vsa.bool
  %nor = vsa.nor %c, %c : !vsa.bool
  %not = vsa.not %c : !vsa.bool
  %stack = vsa.stack %v, %v : !vsa.tensor<2>
  %row = vsa.row %m, %n : !vsa.tensor<1>
  %set_row = vsa.set_row %m, %n, %row : !vsa.tensor<2>
  %size = vsa.size %m : !vsa.int
  %norm = vsa.norm %v : !vsa.number
  %normalize = vsa.normalize %v : !vsa.vector
  %matmul = vsa.matmul %m, %v : !vsa.tensor<1>
  %outer = vsa.outer %v, %v : !vsa.tensor<2>
  %kron = vsa.kron %m, %m : !vsa.tensor<2>
  %transpose = vsa.transpose %m : !vsa.tensor<2>
  %reduce = vsa.reduce "sum", %m : !vsa.tensor<1>
  %argmax = vsa.argmax %row : !vsa.int
  %softmax = vsa.softmax %row : !vsa.tensor<1>
  %hardmax = vsa.hardmax %m : !vsa.tensor<2>
  %first_rows = vsa.first_rows %m, %n : !vsa.tensor<1>
  %max_of_others = vsa.max_of_others %row : !vsa.tensor<1>
  %bind = vsa.bind %v, %v : !vsa.vector
  %unbind = vsa.unbind %m, %v : !vsa.tensor<2>
  %rotation = vsa.rotation %v : !vsa.tensor<2>
  %bundle = vsa.bundle %v, %v : !vsa.vector
  %bundle_of_binds = vsa.bundle_of_binds 1, %v, %v : !vsa.vector
  %similarity = vsa.similarity %v, %m : !vsa.tensor<1>
  %argmax_cosine = vsa.argmax_cosine %v, %m : !vsa.int
  %nearest_string = vsa.nearest_string %v : !vsa.text
  %select = vsa.select %x, %v : !vsa.vector
  %vectors = vsa.make_list %v : !vsa.list<!vsa.vector>
  %padded = vsa.padded %vectors : !vsa.tensor<2>
  %sum_of_binds = vsa.sum_of_binds 1, %v, %v, %v : !vsa.vector
  %unit_similarity = vsa.unit_similarity %v, %v : !vsa.number
  %unit_rows = vsa.unit_rows %m : !vsa.tensor<2>
  %best_row = vsa.best_row 1, %row, %m : !vsa.int
  %project = vsa.project "semantic", %m, %v : !vsa.tensor<1>
  %transform = vsa.transform %m, %v : !vsa.vector
  %entry = vsa.entry 2, %row : !vsa.number
  %lookup_rows = vsa.lookup_rows %words, %m, %m : !vsa.list<!vsa.text>
  %lift = vsa.lift 2, %x : !vsa.vector
  %axis = vsa.axis 0, %v : !vsa.number
  %lift_text = vsa.lift_text %s : !vsa.vector
  %read_text = vsa.read_text %v : !vsa.text
  %shuffle = vsa.shuffle [99, 98, 97, 96, 95, 94, 93, 92, 91, 90, 89, 88, 87, 86, 85, 84, 83, 82, 81, 80, 79, 78, 77, 76, 75, 74, 73, 72, 71, 70, 69, 68, 67, 66, 65, 64, 63, 62, 61, 60, 59, 58, 57, 56, 55, 54, 53, 52, 51, 50, 49, 48, 47, 46, 45, 44, 43, 42, 41, 40, 39, 38, 37, 36, 35, 34, 33, 32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0], %v : !vsa.vector
  func.return
}

// CHECK-LABEL: func.func @regions(%c: !vsa.bool, %t: !vsa.truth, %x: !vsa.number) {
// CHECK-NEXT: %blend = vsa.if %t : !vsa.number {
// CHECK-NEXT: vsa.yield %x
// CHECK-NEXT: } else {
// CHECK-NEXT: vsa.yield %x
// CHECK-NEXT: }
// CHECK-NEXT: vsa.if %c {
// CHECK-NEXT: vsa.yield
// CHECK-NEXT: } else {
// CHECK-NEXT: vsa.yield
// CHECK-NEXT: }
// CHECK-NEXT: %last, %done = vsa.while (%x, %c) test (%y, %more) {
// CHECK-NEXT: vsa.yield %more
// CHECK-NEXT: } do (%z, %again) {
// CHECK-NEXT: vsa.yield %z, %again
// CHECK-NEXT: }
func.func @regions(%c: !vsa.bool, %t: !vsa.truth, %x: !vsa.number) {
  %blend = vsa.if %t : !vsa.number {
    vsa.yield %x
  } else {
    vsa.yield %x
  }
  vsa.if %c {
    vsa.yield
  } else {
    vsa.yield
  }
  %last, %done = vsa.while (%x, %c) test (%y, %more) {
    vsa.yield %more
  } do (%z, %again) {
    vsa.yield %z, %again
  }
  func.return
}
