// RUN: sutra-opt %s -p fuse-bundle-of-binds | filecheck %s

// CHECK-LABEL: func.func @all_fields
// CHECK-NEXT: %record = vsa.bundle_of_binds 2, %r, %s, %a, %b :
// CHECK-NEXT: func.return %record
func.func @all_fields(%r: !vsa.vector, %s: !vsa.vector, %a: !vsa.vector, %b: !vsa.vector) -> !vsa.vector {
  %x = vsa.bind %r, %a : !vsa.vector
  %y = vsa.bind %s, %b : !vsa.vector
  %record = vsa.bundle %x, %y : !vsa.vector
  func.return %record : !vsa.vector
}

// A constant field stays apart, so that a build can bind it. So does a field with a run-time role.
// CHECK-LABEL: func.func @unlike_fields
// CHECK:      %known = vsa.bind %r, %s
// CHECK-NEXT: %keyed = vsa.bind %a, %b
// CHECK-NEXT: vsa.bundle_of_binds 2, %r, %s, %a, %b, %known, %keyed, %a :
func.func @unlike_fields(%a: !vsa.vector, %b: !vsa.vector) -> !vsa.vector {
  %r = vsa.embed "r" : !vsa.vector
  %s = vsa.embed "s" : !vsa.vector
  %x = vsa.bind %r, %a : !vsa.vector
  %y = vsa.bind %s, %b : !vsa.vector
  %known = vsa.bind %r, %s : !vsa.vector
  %keyed = vsa.bind %a, %b : !vsa.vector
  %record = vsa.bundle %known, %x, %keyed, %y, %a : !vsa.vector
  func.return %record : !vsa.vector
}

// CHECK-LABEL: func.func @used_again
// CHECK: vsa.bundle %x, %y
func.func @used_again(%r: !vsa.vector, %a: !vsa.vector) -> (!vsa.vector, !vsa.vector) {
  %x = vsa.bind %r, %a : !vsa.vector
  %y = vsa.bind %a, %r : !vsa.vector
  %record = vsa.bundle %x, %y : !vsa.vector
  func.return %record, %x : !vsa.vector, !vsa.vector
}

// The inner bundle normalises, so its fields do not join the outer one's.
// CHECK-LABEL: func.func @nested
// CHECK: %inner = vsa.bundle %x
// CHECK: vsa.bundle %inner, %y
func.func @nested(%r: !vsa.vector, %a: !vsa.vector) -> !vsa.vector {
  %x = vsa.bind %r, %a : !vsa.vector
  %y = vsa.bind %a, %r : !vsa.vector
  %inner = vsa.bundle %x : !vsa.vector
  %record = vsa.bundle %inner, %y : !vsa.vector
  func.return %record : !vsa.vector
}
