// RUN: sutra-opt %s -p update-in-place | filecheck %s
// RUN: sutra-opt %s -p update-in-place | sutra-opt --print-op-generic | sutra-opt | filecheck %s

!ints = !vsa.list<!vsa.int>
!table = !vsa.list<!vsa.list<!vsa.int>>

// CHECK-LABEL: func.func @pushes
// CHECK-NEXT:  %[[BACK:.*]] = kernel.push_back %xs, %a
// CHECK-NEXT:  %[[FRONT:.*]] = kernel.push_front %[[BACK]], %b
// CHECK-NEXT:  %[[BOTH:.*]] = kernel.push_front %[[FRONT]], %a
// CHECK-NEXT:  vsa.concat %[[BOTH]], %xs
func.func @pushes(%xs: !ints, %a: !vsa.int, %b: !vsa.int) -> !ints {
  %one = vsa.make_list %a : !ints
  %back = vsa.concat %xs, %one : !ints
  %two = vsa.make_list %a, %b : !ints
  %front = vsa.concat %two, %back : !ints
  %joined = vsa.concat %front, %xs : !ints
  func.return %joined : !ints
}

// CHECK-LABEL: func.func @only_where_it_is_used
// CHECK-NEXT:  vsa.if %c
// CHECK-NEXT:    vsa.set %xs, %i, %i
func.func @only_where_it_is_used(%xs: !ints, %i: !vsa.int, %c: !vsa.bool) -> !ints {
  %changed = vsa.set %xs, %i, %i : !ints
  %chosen = vsa.choose %c, %changed, %xs : !ints
  func.return %chosen : !ints
}

// CHECK-LABEL: func.func @one_item_of_a_row
// CHECK-NEXT:  %[[DONE:.*]] = kernel.set_inner %t, %i, %j, %j
// CHECK-NEXT:  func.return %[[DONE]]
func.func @one_item_of_a_row(%t: !table, %i: !vsa.int, %j: !vsa.int) -> !table {
  %row = vsa.get %t, %i : !ints
  %changed = vsa.set %row, %j, %j : !ints
  %done = vsa.set %t, %i, %changed : !table
  %same = vsa.get %done, %j : !ints
  %again = vsa.set %done, %j, %same : !table
  func.return %again : !table
}

// The slot is emptied after the last read of the table.
// CHECK-LABEL: func.func @a_whole_row
// CHECK:       %other = vsa.get %t, %j
// CHECK-NEXT:  %[[EMPTY:.*]] = vsa.zero
// CHECK-NEXT:  %[[VACATED:.*]] = vsa.set %t, %i, %[[EMPTY]]
// CHECK-NEXT:  %longer = vsa.concat %row, %other
// CHECK-NEXT:  vsa.set %[[VACATED]], %i, %longer
func.func @a_whole_row(%t: !table, %i: !vsa.int, %j: !vsa.int) -> !table {
  %row = vsa.get %t, %i : !ints
  %other = vsa.get %t, %j : !ints
  %longer = vsa.concat %row, %other : !ints
  %done = vsa.set %t, %i, %longer : !table
  func.return %done : !table
}

// Only a last read takes its frame, and no read moves past a write.
// CHECK-LABEL: func.func private @frames
// CHECK-NEXT:  %early = vsa.read_frame %stack
// CHECK-NEXT:  vsa.write_frame
// CHECK-NEXT:  vsa.if %c
// CHECK-DAG:     %last = kernel.take_frame %written, %top
// CHECK-DAG:     %plain = vsa.read_frame %written, %top
func.func private @frames(%stack: !vsa.stack<!ints>, %top: !vsa.int, %xs: !ints, %c: !vsa.bool) -> (!ints, !ints, !ints) {
  %early = vsa.read_frame %stack, %top {sutra.last_read} : !ints
  %written = vsa.write_frame %stack, %top, %xs, %c : !vsa.stack<!ints>
  %plain = vsa.read_frame %written, %top : !ints
  %last = vsa.read_frame %written, %top {sutra.last_read} : !ints
  %a, %b, %d = vsa.if %c : !ints, !ints, !ints {
    vsa.yield %early, %plain, %last
  } else {
    vsa.yield %xs, %xs, %xs
  }
  func.return %a, %b, %d : !ints, !ints, !ints
}
