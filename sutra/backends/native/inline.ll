; The fast paths of kernels, which are inlined into each. runtime.ll explains lists, and has the slow paths.

declare i1 @sutra.spend(ptr, i64) cold nounwind
declare void @sutra.fail(ptr, i64) cold nounwind
declare ptr @sutra.allocate(ptr, i64, i64) nounwind
declare void @sutra.destroy(ptr, ptr) nounwind
declare ptr @sutra.copy(ptr, ptr, ptr, i64, i64) cold nounwind
declare {ptr, ptr} @sutra.extend(ptr, ptr, ptr, i64, i64, i64, i64) cold nounwind
declare {ptr, ptr, i64} @sutra.deepen(ptr, ptr, ptr, i64, i64, i64) cold nounwind
declare i64 @sutra.compare(ptr, ptr, i64, ptr, i64) nounwind

define linkonce_odr i1 @sutra.is_null(ptr %owner) alwaysinline {
  %is_null = icmp eq ptr %owner, null
  ret i1 %is_null
}

define linkonce_odr i1 @sutra.has_failed(ptr %call) alwaysinline {
  %status = load i64, ptr %call
  %failed = icmp ne i64 %status, 0
  ret i1 %failed
}

; ---- Fuel. A function counts its ticks in a register, and charges them to the call 1,024 at a time. ----

define linkonce_odr void @sutra.refuel(ptr %fuel) alwaysinline {
  store i64 1024, ptr %fuel
  ret void
}

; Says whether the call must stop.
define linkonce_odr i1 @sutra.tick(ptr %call, ptr %fuel) alwaysinline {
  %old = load i64, ptr %fuel
  %left = sub i64 %old, 1
  store i64 %left, ptr %fuel
  %empty = icmp eq i64 %left, 0
  br i1 %empty, label %charge, label %go_on
charge:
  call void @sutra.refuel(ptr %fuel)
  %stop = call i1 @sutra.spend(ptr %call, i64 1024)
  ret i1 %stop
go_on:
  ret i1 false
}

; Charges the rest, before a return. If the call must stop, its status says so.
define linkonce_odr void @sutra.settle(ptr %call, ptr %fuel) alwaysinline {
  %left = load i64, ptr %fuel
  %used = sub i64 1025, %left
  %budget.at = getelementptr %Call, ptr %call, i32 0, i32 2
  %budget = load i64, ptr %budget.at
  %rest = sub i64 %budget, %used
  store i64 %rest, ptr %budget.at
  %spent = icmp slt i64 %rest, 0
  br i1 %spent, label %poll, label %done
poll:
  call i1 @sutra.spend(ptr %call, i64 0)
  br label %done
done:
  ret void
}

; ---- Lists ----

define linkonce_odr {ptr, ptr} @sutra.new(ptr %call, i64 %count, i64 %size) alwaysinline {
  %buffer = call ptr @sutra.allocate(ptr %call, i64 %count, i64 %size)
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  %view = call {ptr, ptr} @view(ptr %buffer, ptr %items)
  ret {ptr, ptr} %view
}

; The list in a buffer that nothing else sees, so that it can be written.
define linkonce_odr {ptr, ptr} @sutra.own(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size) alwaysinline {
  %foreign = icmp eq ptr %owner, null
  br i1 %foreign, label %copy, label %count
count:
  %references = load i64, ptr %owner
  %alone = icmp eq i64 %references, 1
  br i1 %alone, label %same, label %copy
same:
  %view = call {ptr, ptr} @view(ptr %owner, ptr %data)
  ret {ptr, ptr} %view
copy:
  %buffer = call ptr @sutra.copy(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size)
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  %copied = call {ptr, ptr} @view(ptr %buffer, ptr %items)
  ret {ptr, ptr} %copied
}

; Whether a view may claim the item beside it: it is at the frontier, or the items out there are scalars that no one sees.
define linkonce_odr i1 @may_claim(ptr %owner, ptr %edge, ptr %frontier.at, i64 %size) alwaysinline {
  %frontier = load ptr, ptr %frontier.at
  %at_frontier = icmp eq ptr %edge, %frontier
  %references = load i64, ptr %owner
  %alone = icmp eq i64 %references, 1
  %scalar = icmp ne i64 %size, 24
  %unseen = and i1 %alone, %scalar
  %may = or i1 %at_frontier, %unseen
  ret i1 %may
}

define linkonce_odr {ptr, ptr} @sutra.push_back(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size) alwaysinline {
  %foreign = icmp eq ptr %owner, null
  br i1 %foreign, label %slow, label %look
look:
  %end = call ptr @sutra.at(ptr %data, i64 %length, i64 %size)
  %last.at = getelementptr %Buffer, ptr %owner, i32 0, i32 2
  %limit.at = getelementptr %Buffer, ptr %owner, i32 0, i32 3
  %limit = load ptr, ptr %limit.at
  %has_room = icmp ult ptr %end, %limit
  %may = call i1 @may_claim(ptr %owner, ptr %end, ptr %last.at, i64 %size)
  %fits = and i1 %has_room, %may
  br i1 %fits, label %claim, label %slow
claim:
  %last = getelementptr i8, ptr %end, i64 %size
  store ptr %last, ptr %last.at
  %view = call {ptr, ptr} @view(ptr %owner, ptr %data)
  ret {ptr, ptr} %view
slow:
  %extended = call {ptr, ptr} @sutra.extend(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size, i64 0, i64 1)
  ret {ptr, ptr} %extended
}

define linkonce_odr {ptr, ptr} @sutra.push_front(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size) alwaysinline {
  %foreign = icmp eq ptr %owner, null
  br i1 %foreign, label %slow, label %look
look:
  %first.at = getelementptr %Buffer, ptr %owner, i32 0, i32 1
  %base = getelementptr %Buffer, ptr %owner, i64 1
  %has_room = icmp ugt ptr %data, %base
  %may = call i1 @may_claim(ptr %owner, ptr %data, ptr %first.at, i64 %size)
  %fits = and i1 %has_room, %may
  br i1 %fits, label %claim, label %slow
claim:
  %first = call ptr @sutra.at(ptr %data, i64 -1, i64 %size)
  store ptr %first, ptr %first.at
  %view = call {ptr, ptr} @view(ptr %owner, ptr %first)
  ret {ptr, ptr} %view
slow:
  %extended = call {ptr, ptr} @sutra.extend(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size, i64 1, i64 0)
  ret {ptr, ptr} %extended
}

; The stack, with a frame at `depth` unless that is negative.
define linkonce_odr {ptr, ptr, i64} @sutra.reach(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %depth, i64 %size) alwaysinline {
  %fits = icmp slt i64 %depth, %length
  br i1 %fits, label %same, label %slow
same:
  %stack = call {ptr, ptr, i64} @list(ptr %owner, ptr %data, i64 %length)
  %counted = icmp sge i64 %length, 0
  call void @llvm.assume(i1 %counted)
  ret {ptr, ptr, i64} %stack
slow:
  %deeper = call {ptr, ptr, i64} @sutra.deepen(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %depth, i64 %size)
  ret {ptr, ptr, i64} %deeper
}

; 0 if two texts are equal.
define linkonce_odr i64 @sutra.differ(ptr %call, ptr %a, i64 %a.length, ptr %b, i64 %b.length) alwaysinline {
  %may_match = icmp eq i64 %a.length, %b.length
  br i1 %may_match, label %look, label %unlike
look:
  %order = call i64 @sutra.compare(ptr %call, ptr %a, i64 %a.length, ptr %b, i64 %b.length)
  ret i64 %order
unlike:
  ret i64 1
}

; ---- Items. Out of range, a read gives zero and a write does nothing. ----

define linkonce_odr i64 @sutra.get.int(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr i64, ptr %data, i64 %index
  %item = load i64, ptr %place
  ret i64 %item
outside:
  ret i64 zeroinitializer
}

define linkonce_odr void @sutra.put.int(ptr %call, ptr %data, i64 %length, i64 %index, i64 %item) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %write, label %done, !prof !0
write:
  %place = getelementptr i64, ptr %data, i64 %index
  store i64 %item, ptr %place
  br label %done
done:
  ret void
}

define linkonce_odr double @sutra.get.number(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr double, ptr %data, i64 %index
  %item = load double, ptr %place
  ret double %item
outside:
  ret double zeroinitializer
}

define linkonce_odr void @sutra.put.number(ptr %call, ptr %data, i64 %length, i64 %index, double %item) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %write, label %done, !prof !0
write:
  %place = getelementptr double, ptr %data, i64 %index
  store double %item, ptr %place
  br label %done
done:
  ret void
}

define linkonce_odr i1 @sutra.get.bool(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr i8, ptr %data, i64 %index
  %byte = load i8, ptr %place
  %item = icmp ne i8 %byte, 0
  ret i1 %item
outside:
  ret i1 zeroinitializer
}

define linkonce_odr void @sutra.put.bool(ptr %call, ptr %data, i64 %length, i64 %index, i1 %item) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %write, label %done, !prof !0
write:
  %place = getelementptr i8, ptr %data, i64 %index
  %byte = zext i1 %item to i8
  store i8 %byte, ptr %place
  br label %done
done:
  ret void
}

define linkonce_odr {ptr, ptr, i64} @sutra.get.list(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr %List, ptr %data, i64 %index
  %item = load {ptr, ptr, i64}, ptr %place
  ret {ptr, ptr, i64} %item
outside:
  ret {ptr, ptr, i64} zeroinitializer
}

; Takes over the reference to the new item, and releases the one that it replaces.
define linkonce_odr void @sutra.put.list(ptr %call, ptr %data, i64 %length, i64 %index,
                                         ptr %item.owner, ptr %item.data, i64 %item.length) alwaysinline {
start:
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %write, label %done, !prof !0
write:
  %place = getelementptr %List, ptr %data, i64 %index
  %old = load ptr, ptr %place
  %item = call {ptr, ptr, i64} @list(ptr %item.owner, ptr %item.data, i64 %item.length)
  store {ptr, ptr, i64} %item, ptr %place
  br label %done
done:
  %dropped = phi ptr [%item.owner, %start], [%old, %write]
  call void @sutra.release(ptr %call, ptr %dropped)
  ret void
}

; Gives an item with its reference, and leaves an empty list in its place.
define linkonce_odr {ptr, ptr, i64} @sutra.take(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr %List, ptr %data, i64 %index
  %item = load {ptr, ptr, i64}, ptr %place
  store {ptr, ptr, i64} zeroinitializer, ptr %place
  ret {ptr, ptr, i64} %item
outside:
  ret {ptr, ptr, i64} zeroinitializer
}

!0 = !{!"branch_weights", i32 2000, i32 1}
