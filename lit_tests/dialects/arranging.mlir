// The ops that make and rearrange tensors print exactly as they are written here.
// RUN: sutra-opt %s | sutra-opt --print-op-generic | sutra-opt > %t
// RUN: sed -e '/^\/\//d' -e '/^$/d' %s | diff - %t

builtin.module {
  func.func @typed(%m: !vsa.tensor<2>, %x: !vsa.tensor<1>, %v: !vsa.vector, %n: !vsa.int, %s: !vsa.text) {
    %zeros = vsa.zeros [2, "D"] : !vsa.tensor<2>
    %drawn = vsa.gaussian "rule#1", [2, 3, 4] : !vsa.tensor<3>
    %logs = vsa.log_softmax %m : !vsa.tensor<2>
    %cube = vsa.reshape [2, -1, 2], %m : !vsa.tensor<3>
    %rest = vsa.row_range 1, 0, %v : !vsa.tensor<1>
    %pair = vsa.take_rows %m, %n, %n : !vsa.tensor<2>
    %many = vsa.take_rows %m, %x : !vsa.tensor<2>
    %rolled = vsa.roll %v, %n : !vsa.vector
    %sorted = vsa.sort %x : !vsa.tensor<1>
    %order = vsa.ranking %x : !vsa.list<!vsa.int>
    %grams = vsa.ngrams 3, "abc", %s : !vsa.vector
    func.return
  }
  func.func @lowered(%m: !tensor_op.dense<f64, 2>, %i: !tensor_op.dense<i64, 1>, %w: !tensor_op.dense<real, 1>, %table: !tensor_op.dense<real, 2>) {
    %logs = tensor_op.log_softmax %m : !tensor_op.dense<f64, 2>
    %order = tensor_op.ranking %m : !tensor_op.dense<i64, 2>
    %rolled = tensor_op.roll -2, 3, %m : !tensor_op.dense<f64, 2>
    %flat = tensor_op.reshape [-1], %m : !tensor_op.dense<f64, 1>
    %sum = tensor_op.bag %w, %table, %i : !tensor_op.dense<real, 1>
    %rows = tensor_op.take_rows %m, %i : !tensor_op.dense<f64, 2>
    func.return
  }
}
