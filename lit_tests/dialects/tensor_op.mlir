// Every op prints exactly as it is written here.
// RUN: sutra-opt %s | sutra-opt --print-op-generic | sutra-opt > %t
// RUN: sed -e '/^\/\//d' -e '/^$/d' %s | diff - %t

builtin.module {
  func.func @sutra.init() {
    %text = tensor_op.constant "n\C3\A9" : !tensor_op.ragged<!tensor_op.dense<i64>>
    %table = tensor_op.constant [[1.0e-12, -inf], [-0.0, 2.5]] : !tensor_op.dense<real, 2>
    %packed = tensor_op.packed [1, 2], "AAAAAAAA8D8AAAAAAAAEwA==" : !tensor_op.dense<real, 2>
    %zeros = tensor_op.zeros [2, "D"] : !tensor_op.dense<real, 2>
    %eye = tensor_op.eye : !tensor_op.dense<real, 2>
    %cat = tensor_op.embed "cat" : !tensor_op.dense<real, 1>
    %pets = tensor_op.embed_all ["cat", "dog"] : !tensor_op.dense<real, 2>
    %drawn = tensor_op.gaussian 7, "angles", ["d", "D"] : !tensor_op.dense<f64, 2>
    %rotation = tensor_op.haar 7, "mix" : !tensor_op.dense<f64, 2>
    %weights = tensor_op.parameter "weights", %pets : !tensor_op.dense<real, 2>
    tensor_op.define "weights", %weights
    %read = tensor_op.global "weights" : !tensor_op.dense<real, 2>
    func.return
  }
  func.func @elementwise(%x: !tensor_op.dense<f64>, %n: !tensor_op.dense<i64>, %c: !tensor_op.dense<bool>, %v: !tensor_op.dense<real, 1>) {
    %sum = tensor_op.add %x, %x : !tensor_op.dense<f64>
    %difference = tensor_op.sub %n, %n : !tensor_op.dense<i64>
    %two = tensor_op.constant 2.0 : !tensor_op.dense<real>
    %product = tensor_op.mul %two, %v : !tensor_op.dense<real, 1>
    %ratio = tensor_op.div %x, %x : !tensor_op.dense<f64>
    %power = tensor_op.pow %x, %x : !tensor_op.dense<f64>
    %angle = tensor_op.atan2 %x, %x : !tensor_op.dense<f64>
    %least = tensor_op.minimum %x, %x : !tensor_op.dense<f64>
    %most = tensor_op.maximum %x, %x : !tensor_op.dense<f64>
    %rest = tensor_op.fmod %x, %x : !tensor_op.dense<f64>
    %residue = tensor_op.remainder %n, %n : !tensor_op.dense<i64>
    %quotient = tensor_op.floor_div %n, %n : !tensor_op.dense<i64>
    %truncated = tensor_op.trunc_div %n, %n : !tensor_op.dense<i64>
    %both = tensor_op.and %c, %c : !tensor_op.dense<bool>
    %either = tensor_op.or %n, %n : !tensor_op.dense<i64>
    %one = tensor_op.xor %n, %n : !tensor_op.dense<i64>
    %up = tensor_op.shift_left %n, %n : !tensor_op.dense<i64>
    %down = tensor_op.shift_right %n, %n : !tensor_op.dense<i64>
    %less = tensor_op.compare "lt", %x, %x : !tensor_op.dense<bool>
    %not = tensor_op.not %c : !tensor_op.dense<bool>
    %sine = tensor_op.math "sin", %v : !tensor_op.dense<real, 1>
    %limited = tensor_op.clamp -1.0, 1.0, %x : !tensor_op.dense<f64>
    %chosen = tensor_op.where %c, %x, %x : !tensor_op.dense<f64>
    %widened = tensor_op.cast %n : !tensor_op.dense<f64>
    func.return
  }
  func.func @dense(%v: !tensor_op.dense<real, 1>, %m: !tensor_op.dense<real, 2>, %n: !tensor_op.dense<i64>) {
    %column = tensor_op.unsqueeze -1, %v : !tensor_op.dense<real, 2>
    %row = tensor_op.select -2, 0, %m : !tensor_op.dense<real, 1>
    %semantic = tensor_op.slice -1, 0, -100, %v : !tensor_op.dense<real, 1>
    %flipped = tensor_op.flip -1, %v : !tensor_op.dense<real, 1>
    %flat = tensor_op.flatten -1, %m : !tensor_op.dense<real, 1>
    %turned = tensor_op.transpose %m : !tensor_op.dense<real, 2>
    %padded = tensor_op.pad 0, 100, 1.0, %v : !tensor_op.dense<real, 1>
    %rows = tensor_op.stack %v, %v : !tensor_op.dense<real, 2>
    %joined = tensor_op.concat %v, %v : !tensor_op.dense<real, 1>
    %taken = tensor_op.take %m, %n : !tensor_op.dense<real, 1>
    %places = tensor_op.iota -1, %v : !tensor_op.dense<i64, 1>
    %gathered = tensor_op.gather %v, %places : !tensor_op.dense<real, 1>
    %count = tensor_op.size -2, %m : !tensor_op.dense<i64>
    %checked = tensor_op.full_width %v : !tensor_op.dense<real, 1>
    %product = tensor_op.matmul %v, %m : !tensor_op.dense<real, 1>
    %dots = tensor_op.linear %v, %m : !tensor_op.dense<real, 1>
    %joint = tensor_op.joint_linear %m, %v, %v : !tensor_op.dense<real, 1>
    %accumulated = tensor_op.add_product %v, %v, %v : !tensor_op.dense<real, 1>
    %contracted = tensor_op.einsum "ij,j->i", %m, %v : !tensor_op.dense<real, 1>
    %sums = tensor_op.reduce "sum", -2, %m : !tensor_op.dense<real, 1>
    %norm = tensor_op.norm %v : !tensor_op.dense<real, 1>
    %best = tensor_op.argmax %v : !tensor_op.dense<i64>
    %weights = tensor_op.softmax %v : !tensor_op.dense<real, 1>
    %again = tensor_op.repeated %v : !tensor_op.dense<bool, 1>
    %word = tensor_op.nearest_string %v : !tensor_op.ragged<!tensor_op.dense<i64>>
    func.return
  }
  func.func @ragged(%s: !tensor_op.ragged<!tensor_op.dense<i64>>, %n: !tensor_op.dense<i64>, %c: !tensor_op.dense<bool>) {
    %list = tensor_op.ragged_list %n, %n : !tensor_op.ragged<!tensor_op.dense<i64>>
    %copies = tensor_op.ragged_repeat 3, %n : !tensor_op.ragged<!tensor_op.dense<i64>>
    %filled = tensor_op.ragged_fill %s, %n : !tensor_op.ragged<!tensor_op.dense<i64>>
    %items = tensor_op.ragged_items %s : !tensor_op.dense<i64, 1>
    %packed = tensor_op.ragged_pack %items, %n : !tensor_op.ragged<!tensor_op.dense<i64>>
    %length = tensor_op.ragged_length %s : !tensor_op.dense<i64>
    %item = tensor_op.ragged_get %s, %n : !tensor_op.dense<i64>
    %picked = tensor_op.ragged_gather %s, %items : !tensor_op.ragged<!tensor_op.dense<i64>>
    %changed = tensor_op.ragged_set %s, %n, %n : !tensor_op.ragged<!tensor_op.dense<i64>>
    %joined = tensor_op.ragged_concat %s, %s : !tensor_op.ragged<!tensor_op.dense<i64>>
    %part = tensor_op.ragged_slice %s, %n, %n : !tensor_op.ragged<!tensor_op.dense<i64>>
    %reversed = tensor_op.ragged_reverse %s : !tensor_op.ragged<!tensor_op.dense<i64>>
    %chosen = tensor_op.ragged_where %c, %s, %s : !tensor_op.ragged<!tensor_op.dense<i64>>
    %less = tensor_op.ragged_compare "lt", %s, %s : !tensor_op.dense<bool>
    %digits = tensor_op.ragged_digits %n : !tensor_op.ragged<!tensor_op.dense<i64>>
    %stack = tensor_op.new_stack %n : !tensor_op.frames<!tensor_op.dense<i64>>
    %pushed = tensor_op.write_frame %stack, %n, %n, %c : !tensor_op.frames<!tensor_op.dense<i64>>
    %top = tensor_op.read_frame %pushed, %n : !tensor_op.dense<i64>
    %last = tensor_op.loop %c state (%n) given (%c) test (%i, %more) {
      tensor_op.yield %more
    } step (%running, %j, %unused) {
      tensor_op.yield %j
    }
    func.return
  }
}
