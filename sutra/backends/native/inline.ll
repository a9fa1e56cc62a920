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
  %status = load i64, ptr %call, !tbaa !6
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
  %stop = call i1 @sutra.spend(ptr %call, i64 1024), !tbaa !6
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
  %references = load i64, ptr %owner, !tbaa !4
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

define linkonce_odr {ptr, ptr, i64} @sutra.own_if(ptr %call, i1 %wanted, ptr %owner, ptr %data, i64 %length,
                                                  i64 %size) alwaysinline {
start:
  %same = call {ptr, ptr} @view(ptr %owner, ptr %data)
  br i1 %wanted, label %own, label %done
own:
  %owned = call {ptr, ptr} @sutra.own(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size)
  %buffer = extractvalue {ptr, ptr} %owned, 0
  %failed = icmp eq ptr %buffer, null
  br i1 %failed, label %none, label %done
done:
  %view = phi {ptr, ptr} [%same, %start], [%owned, %own]
  %its_owner = extractvalue {ptr, ptr} %view, 0
  %its_data = extractvalue {ptr, ptr} %view, 1
  %list = call {ptr, ptr, i64} @list(ptr %its_owner, ptr %its_data, i64 %length)
  ret {ptr, ptr, i64} %list
none:
  ret {ptr, ptr, i64} { ptr null, ptr null, i64 -1 }
}

; The list at `index` of a list that can be written, such that it can be written too. Its slot keeps the reference.
define linkonce_odr {ptr, ptr, i64} @sutra.own_item(ptr %call, ptr %data, i64 %length, i64 %index, i64 %size) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr %List, ptr %data, i64 %index
  %item = call {ptr, ptr, i64} @load_list(ptr %place)
  %owner = extractvalue {ptr, ptr, i64} %item, 0
  %foreign = icmp eq ptr %owner, null
  br i1 %foreign, label %copy, label %count
count:
  %references = load i64, ptr %owner, !tbaa !4
  %alone = icmp eq i64 %references, 1
  br i1 %alone, label %same, label %copy
same:
  ret {ptr, ptr, i64} %item
copy:
  %item.data = extractvalue {ptr, ptr, i64} %item, 1
  %item.length = extractvalue {ptr, ptr, i64} %item, 2
  %buffer = call ptr @sutra.copy(ptr %call, ptr %owner, ptr %item.data, i64 %item.length, i64 %size)
  %failed = icmp eq ptr %buffer, null
  br i1 %failed, label %none, label %replace
replace:
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  call void @store_list(ptr %place, ptr %buffer, ptr %items, i64 %item.length)
  %copied = call {ptr, ptr, i64} @list(ptr %buffer, ptr %items, i64 %item.length)
  ret {ptr, ptr, i64} %copied
outside:
  ret {ptr, ptr, i64} zeroinitializer
none:
  ret {ptr, ptr, i64} { ptr null, ptr null, i64 -1 }
}

; Whether a view may claim the item beside it: it is at the frontier, or the items out there are scalars that no one sees.
define linkonce_odr i1 @may_claim(ptr %owner, ptr %edge, ptr %frontier.at, i64 %size) alwaysinline {
  %frontier = load ptr, ptr %frontier.at, !tbaa !4
  %at_frontier = icmp eq ptr %edge, %frontier
  %references = load i64, ptr %owner, !tbaa !4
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
  %limit = load ptr, ptr %limit.at, !tbaa !4
  %has_room = icmp ult ptr %end, %limit
  %may = call i1 @may_claim(ptr %owner, ptr %end, ptr %last.at, i64 %size)
  %fits = and i1 %has_room, %may
  br i1 %fits, label %claim, label %slow
claim:
  %last = getelementptr i8, ptr %end, i64 %size
  store ptr %last, ptr %last.at, !tbaa !4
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
  store ptr %first, ptr %first.at, !tbaa !4
  %view = call {ptr, ptr} @view(ptr %owner, ptr %first)
  ret {ptr, ptr} %view
slow:
  %extended = call {ptr, ptr} @sutra.extend(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size, i64 1, i64 0)
  ret {ptr, ptr} %extended
}

; The stack, with a frame at `depth` unless that is negative.
define linkonce_odr {ptr, ptr, i64} @sutra.reach(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %depth, i64 %size) alwaysinline {
  %fits = icmp ult i64 %depth, %length
  br i1 %fits, label %same, label %outside, !prof !0
outside:
  %is_negative = icmp slt i64 %depth, 0
  br i1 %is_negative, label %same, label %slow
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

define linkonce_odr {ptr, ptr, i64} @load_list(ptr %place) alwaysinline {
  %data.at = getelementptr %List, ptr %place, i32 0, i32 1
  %length.at = getelementptr %List, ptr %place, i32 0, i32 2
  %owner = load ptr, ptr %place, !tbaa !3
  %data = load ptr, ptr %data.at, !tbaa !3
  %length = load i64, ptr %length.at, !tbaa !3, !range !5
  %list = call {ptr, ptr, i64} @list(ptr %owner, ptr %data, i64 %length)
  ret {ptr, ptr, i64} %list
}

define linkonce_odr void @store_list(ptr %place, ptr %owner, ptr %data, i64 %length) alwaysinline {
  %data.at = getelementptr %List, ptr %place, i32 0, i32 1
  %length.at = getelementptr %List, ptr %place, i32 0, i32 2
  store ptr %owner, ptr %place, !tbaa !3
  store ptr %data, ptr %data.at, !tbaa !3
  store i64 %length, ptr %length.at, !tbaa !3
  ret void
}

define linkonce_odr i64 @sutra.get.int(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr i64, ptr %data, i64 %index
  %item = load i64, ptr %place, !tbaa !2
  ret i64 %item
outside:
  ret i64 zeroinitializer
}

define linkonce_odr void @sutra.put.int(ptr %call, ptr %data, i64 %length, i64 %index, i64 %item) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %write, label %done, !prof !0
write:
  %place = getelementptr i64, ptr %data, i64 %index
  store i64 %item, ptr %place, !tbaa !2
  br label %done
done:
  ret void
}

define linkonce_odr double @sutra.get.number(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr double, ptr %data, i64 %index
  %item = load double, ptr %place, !tbaa !2
  ret double %item
outside:
  ret double zeroinitializer
}

define linkonce_odr void @sutra.put.number(ptr %call, ptr %data, i64 %length, i64 %index, double %item) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %write, label %done, !prof !0
write:
  %place = getelementptr double, ptr %data, i64 %index
  store double %item, ptr %place, !tbaa !2
  br label %done
done:
  ret void
}

define linkonce_odr i1 @sutra.get.bool(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr i8, ptr %data, i64 %index
  %byte = load i8, ptr %place, !tbaa !2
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
  store i8 %byte, ptr %place, !tbaa !2
  br label %done
done:
  ret void
}

define linkonce_odr {ptr, ptr, i64} @sutra.get.list(ptr %data, i64 %length, i64 %index) alwaysinline {
  %inside = icmp ult i64 %index, %length
  br i1 %inside, label %read, label %outside, !prof !0
read:
  %place = getelementptr %List, ptr %data, i64 %index
  %item = call {ptr, ptr, i64} @load_list(ptr %place)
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
  call void @store_list(ptr %place, ptr %item.owner, ptr %item.data, i64 %item.length)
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
  %item = call {ptr, ptr, i64} @load_list(ptr %place)
  call void @store_list(ptr %place, ptr null, ptr null, i64 0)
  ret {ptr, ptr, i64} %item
outside:
  ret {ptr, ptr, i64} zeroinitializer
}

!0 = !{!"branch_weights", i32 2000, i32 1}

; Scalar items, lists in slots, buffers' headers and the call's state never overlap. So a write to one kind does not make
; LLVM read another again.
!1 = !{!"sutra"}
!2 = !{!12, !12, i64 0}
!3 = !{!13, !13, i64 0}
!4 = !{!14, !14, i64 0}
!6 = !{!16, !16, i64 0}
!12 = !{!"item", !1, i64 0}
!13 = !{!"slot", !1, i64 0}
!14 = !{!"header", !1, i64 0}
!16 = !{!"call", !1, i64 0}

; A length is not negative.
!5 = !{i64 0, i64 -9223372036854775808}
