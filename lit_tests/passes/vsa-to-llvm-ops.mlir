// RUN: sutra-opt %s -p vsa-to-llvm | filecheck %s

// The ops that no other test of this pass has, each with the instructions and run-time calls that do its work.
!int = !vsa.int
!number = !vsa.number
!bool = !vsa.bool
!text = !vsa.text

// CHECK-LABEL: llvm.func @program.sub(
// CHECK: llvm.sub
func.func private @sub(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.sub %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.mul(
// CHECK: llvm.mul
func.func private @mul(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.mul %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.min(
// CHECK: llvm.call_intrinsic "llvm.smin.i64"
func.func private @min(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.min %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.max(
// CHECK: llvm.call_intrinsic "llvm.smax.i64"
func.func private @max(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.max %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.div(
// CHECK: llvm.fdiv
func.func private @div(%a: !number, %b: !number) -> !number attributes {sutra.kernel} {
  %r = vsa.div %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: llvm.func @program.pow(
// CHECK: llvm.call_intrinsic "llvm.pow.f64"
func.func private @pow(%a: !number, %b: !number) -> !number attributes {sutra.kernel} {
  %r = vsa.pow %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: llvm.func @program.atan2(
// CHECK: llvm.call_intrinsic "llvm.atan2.f64"
func.func private @atan2(%a: !number, %b: !number) -> !number attributes {sutra.kernel} {
  %r = vsa.atan2 %a, %b : !number
  func.return %r : !number
}

// CHECK-LABEL: llvm.func @program.bit_and(
// CHECK: llvm.and
func.func private @bit_and(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.bit_and %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.bit_or(
// CHECK: llvm.or
func.func private @bit_or(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.bit_or %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.bit_xor(
// CHECK: llvm.xor
func.func private @bit_xor(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.bit_xor %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.rem(
// CHECK: llvm.add
// CHECK: llvm.icmp "ule"
// CHECK: llvm.select
// CHECK: llvm.srem
func.func private @rem(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.rem %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.mod(
// CHECK: llvm.icmp "ne"
// CHECK: llvm.and
// CHECK: llvm.add
// CHECK: llvm.select
func.func private @mod(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.mod %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.floor_div(
// CHECK: llvm.sub
// CHECK: llvm.select
// CHECK: llvm.zext
// CHECK: llvm.sub
func.func private @floor_div(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.floor_div %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.shift_right(
// CHECK: llvm.and
// CHECK: llvm.ashr
func.func private @shift_right(%a: !int, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.shift_right %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.math(
// CHECK: llvm.call_intrinsic "llvm.sqrt.f64"
func.func private @math(%a: !number) -> !number attributes {sutra.kernel} {
  %r = vsa.math "sqrt", %a : !number
  func.return %r : !number
}

// CHECK-LABEL: llvm.func @program.choose(
// CHECK: llvm.select
func.func private @choose(%a: !bool, %b: !int, %c: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.choose %a, %b, %c : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.not(
// CHECK: llvm.xor
func.func private @not(%a: !bool) -> !bool attributes {sutra.kernel} {
  %r = vsa.not %a : !bool
  func.return %r : !bool
}

// CHECK-LABEL: llvm.func @program.and(
// CHECK: llvm.and
func.func private @and(%a: !bool, %b: !bool) -> !bool attributes {sutra.kernel} {
  %r = vsa.and %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: llvm.func @program.or(
// CHECK: llvm.or
func.func private @or(%a: !bool, %b: !bool) -> !bool attributes {sutra.kernel} {
  %r = vsa.or %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: llvm.func @program.xnor(
// CHECK: llvm.icmp "eq"
func.func private @xnor(%a: !bool, %b: !bool) -> !bool attributes {sutra.kernel} {
  %r = vsa.xnor %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: llvm.func @program.nand(
// CHECK: llvm.and
// CHECK: llvm.xor
func.func private @nand(%a: !bool, %b: !bool) -> !bool attributes {sutra.kernel} {
  %r = vsa.nand %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: llvm.func @program.nor(
// CHECK: llvm.or
// CHECK: llvm.xor
func.func private @nor(%a: !bool, %b: !bool) -> !bool attributes {sutra.kernel} {
  %r = vsa.nor %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: llvm.func @program.xor(
// CHECK: llvm.icmp "eq"
// CHECK: llvm.xor
func.func private @xor(%a: !bool, %b: !bool) -> !bool attributes {sutra.kernel} {
  %r = vsa.xor %a, %b : !bool
  func.return %r : !bool
}

// CHECK-LABEL: llvm.func @program.zero(
// CHECK-NOT: @sutra.new
// CHECK: llvm.return
func.func private @zero() -> !vsa.list<!vsa.int> attributes {sutra.kernel} {
  %r = vsa.zero : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: llvm.func @program.new_stack(
// CHECK-NOT: @sutra.new
// CHECK: llvm.return
func.func private @new_stack() -> !vsa.stack<!vsa.int> attributes {sutra.kernel} {
  %r = vsa.new_stack : !vsa.stack<!vsa.int>
  func.return %r : !vsa.stack<!vsa.int>
}

// CHECK-LABEL: llvm.func @program.make_list(
// CHECK: llvm.call @sutra.new
func.func private @make_list(%a: !int, %b: !int) -> !vsa.list<!vsa.int> attributes {sutra.kernel} {
  %r = vsa.make_list %a, %b : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: llvm.func @program.repeat(
// CHECK: llvm.call @sutra.new
// CHECK: llvm.call @sutra.fill
func.func private @repeat(%a: !int) -> !vsa.list<!vsa.int> attributes {sutra.kernel} {
  %r = vsa.repeat 3, %a : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: llvm.func @program.copies(
// CHECK: llvm.call @sutra.new
// CHECK: llvm.call @sutra.fill
func.func private @copies(%a: !int, %b: !vsa.list<!vsa.int>) -> !vsa.list<!vsa.list<!vsa.int>> attributes {sutra.kernel} {
  %r = kernel.copies %a, %b : !vsa.list<!vsa.list<!vsa.int>>
  func.return %r : !vsa.list<!vsa.list<!vsa.int>>
}

// CHECK-LABEL: llvm.func @program.set_inner(
// CHECK: llvm.call @sutra.own
// CHECK: llvm.call @sutra.own_item
// CHECK: llvm.call @sutra.put.int
func.func private @set_inner(%a: !vsa.list<!vsa.list<!vsa.int>>, %b: !int, %c: !int, %d: !int) -> !vsa.list<!vsa.list<!vsa.int>> attributes {sutra.kernel} {
  %r = kernel.set_inner %a, %b, %c, %d : !vsa.list<!vsa.list<!vsa.int>>
  func.return %r : !vsa.list<!vsa.list<!vsa.int>>
}

// CHECK-LABEL: llvm.func @program.push_back(
// CHECK: llvm.call @sutra.push_back
func.func private @push_back(%a: !vsa.list<!vsa.int>, %b: !int) -> !vsa.list<!vsa.int> attributes {sutra.kernel} {
  %r = kernel.push_back %a, %b : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: llvm.func @program.push_front(
// CHECK: llvm.call @sutra.push_front
func.func private @push_front(%a: !vsa.list<!vsa.int>, %b: !int) -> !vsa.list<!vsa.int> attributes {sutra.kernel} {
  %r = kernel.push_front %a, %b : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}

// CHECK-LABEL: llvm.func @program.concat(
// CHECK: llvm.call @sutra.concat
func.func private @concat(%a: !text, %b: !text) -> !text attributes {sutra.kernel} {
  %r = vsa.concat %a, %b : !text
  func.return %r : !text
}

// CHECK-LABEL: llvm.func @program.reverse(
// CHECK: llvm.call @sutra.reverse
func.func private @reverse(%a: !text) -> !text attributes {sutra.kernel} {
  %r = vsa.reverse %a : !text
  func.return %r : !text
}

// CHECK-LABEL: llvm.func @program.digits(
// CHECK: llvm.call @sutra.digits
func.func private @digits(%a: !int) -> !text attributes {sutra.kernel} {
  %r = vsa.digits %a : !text
  func.return %r : !text
}

// CHECK-LABEL: llvm.func @program.slice(
// CHECK: llvm.call_intrinsic "llvm.smin.i64"
// CHECK: llvm.call_intrinsic "llvm.smax.i64"
// CHECK: llvm.call_intrinsic "llvm.smin.i64"
// CHECK: llvm.sub
func.func private @slice(%a: !text, %b: !int, %c: !int) -> !text attributes {sutra.kernel} {
  %r = vsa.slice %a, %b, %c : !text
  func.return %r : !text
}

// CHECK-LABEL: llvm.func @program.write_frame(
// CHECK: llvm.call @sutra.reach
// CHECK: llvm.call @sutra.put.int
func.func private @write_frame(%a: !vsa.stack<!vsa.int>, %b: !int, %c: !int, %d: !bool) -> !vsa.stack<!vsa.int> attributes {sutra.kernel} {
  %r = vsa.write_frame %a, %b, %c, %d : !vsa.stack<!vsa.int>
  func.return %r : !vsa.stack<!vsa.int>
}

// CHECK-LABEL: llvm.func @program.read_frame(
// CHECK: llvm.call @sutra.get.int
func.func private @read_frame(%a: !vsa.stack<!vsa.int>, %b: !int) -> !int attributes {sutra.kernel} {
  %r = vsa.read_frame %a, %b : !int
  func.return %r : !int
}

// CHECK-LABEL: llvm.func @program.take_frame(
// CHECK: llvm.call @sutra.take
func.func private @take_frame(%a: !vsa.stack<!vsa.list<!vsa.int>>, %b: !int) -> !vsa.list<!vsa.int> attributes {sutra.kernel} {
  %r = kernel.take_frame %a, %b : !vsa.list<!vsa.int>
  func.return %r : !vsa.list<!vsa.int>
}
