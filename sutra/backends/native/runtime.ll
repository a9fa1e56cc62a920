; The slow paths of kernels: memory, whole-list operations, and the way in from Python. It is compiled once.
;
; A list is a view, (owner, data, length). The owner is a buffer with a reference count, or null if the items belong to
; a constant or to the host. Items are 1 byte (bools), 8 bytes, or 24 (lists, of which the buffer holds a reference each).
;
; The items from `first` up to `last` are claimed by some view. A view that ends at `last` may claim more, even if the
; buffer is shared, since no other view can see them. The same holds at `first`. So pushing at either end is amortised O(1).
;
; Each buffer is linked into its call, so that the host can free what a failure leaves. No buffer is seen by two threads.

declare ptr @malloc(i64)
declare ptr @realloc(ptr, i64)
declare void @free(ptr)

; ---- Time ----

; Charges some work to the call. Now and then, says whether the call must stop: for Ctrl-C, or because the host says so.
define i1 @sutra.spend(ptr %call, i64 %work) {
  %budget.at = getelementptr %Call, ptr %call, i32 0, i32 2
  %budget = load i64, ptr %budget.at
  %left = sub i64 %budget, %work
  store i64 %left, ptr %budget.at
  %spent = icmp slt i64 %left, 0
  br i1 %spent, label %poll, label %go_on
poll:
  store i64 4194304, ptr %budget.at
  %flag.at = getelementptr %Call, ptr %call, i32 0, i32 5
  %told = load volatile i64, ptr %flag.at
  %was_told = icmp ne i64 %told, 0
  br i1 %was_told, label %stop, label %may_ask
may_ask:
  %check.at = getelementptr %Call, ptr %call, i32 0, i32 9
  %check = load ptr, ptr %check.at
  %is_worker = icmp eq ptr %check, null
  br i1 %is_worker, label %go_on, label %ask
ask:
  call void @take_gil(ptr %call)
  %raised = call i32 %check()
  call void @drop_gil(ptr %call)
  %has_raised = icmp ne i32 %raised, 0
  br i1 %has_raised, label %stop, label %go_on
stop:
  store i64 -1, ptr %call
  ret i1 true
go_on:
  ret i1 false
}

define internal void @drop_gil(ptr %call) {
  %save.at = getelementptr %Call, ptr %call, i32 0, i32 7
  %save = load ptr, ptr %save.at
  %thread = call ptr %save()
  %thread.at = getelementptr %Call, ptr %call, i32 0, i32 6
  store ptr %thread, ptr %thread.at
  ret void
}

define internal void @take_gil(ptr %call) {
  %restore.at = getelementptr %Call, ptr %call, i32 0, i32 8
  %restore = load ptr, ptr %restore.at
  %thread.at = getelementptr %Call, ptr %call, i32 0, i32 6
  %thread = load ptr, ptr %thread.at
  call void %restore(ptr %thread)
  ret void
}

; Python calls this with the GIL, so that it sees the exception which a signal handler may raise meanwhile.
define i64 @sutra.run(ptr %rows, ptr %call, ptr %columns, i64 %start, i64 %stop) {
  call void @drop_gil(ptr %call)
  %reached = call i64 %rows(ptr %call, ptr %columns, i64 %start, i64 %stop)
  call void @take_gil(ptr %call)
  ret i64 %reached
}

; The first status stays.
define void @sutra.fail(ptr %call, i64 %code) {
  %status = load i64, ptr %call
  %is_first = icmp eq i64 %status, 0
  %kept = select i1 %is_first, i64 %code, i64 %status
  store i64 %kept, ptr %call
  ret void
}

; ---- Buffers ----

define internal i64 @distance(ptr %from, ptr %to) alwaysinline {
  %a = ptrtoint ptr %from to i64
  %b = ptrtoint ptr %to to i64
  %bytes = sub i64 %b, %a
  ret i64 %bytes
}

define internal void @count_bytes(ptr %call, ptr %buffer, i64 %sign) alwaysinline {
  %limit.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 3
  %limit = load ptr, ptr %limit.at
  %size = call i64 @distance(ptr %buffer, ptr %limit)
  %change = mul i64 %size, %sign
  %held.at = getelementptr %Call, ptr %call, i32 0, i32 3
  %held = load i64, ptr %held.at
  %now = add i64 %held, %change
  store i64 %now, ptr %held.at
  %peak.at = getelementptr %Call, ptr %call, i32 0, i32 4
  %peak = load i64, ptr %peak.at
  %most = call i64 @llvm.smax.i64(i64 %peak, i64 %now)
  store i64 %most, ptr %peak.at
  ret void
}

define internal void @link(ptr %call, ptr %buffer) {
  call void @count_bytes(ptr %call, ptr %buffer, i64 1)
  %head.at = getelementptr %Call, ptr %call, i32 0, i32 1
  %head = load ptr, ptr %head.at
  %next.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 4
  %back.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 5
  store ptr %head, ptr %next.at
  store ptr %head.at, ptr %back.at
  store ptr %buffer, ptr %head.at
  %alone = icmp eq ptr %head, null
  br i1 %alone, label %done, label %follow
follow:
  %its_back.at = getelementptr %Buffer, ptr %head, i32 0, i32 5
  store ptr %next.at, ptr %its_back.at
  br label %done
done:
  ret void
}

define internal void @unlink(ptr %call, ptr %buffer) {
  call void @count_bytes(ptr %call, ptr %buffer, i64 -1)
  %next.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 4
  %back.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 5
  %next = load ptr, ptr %next.at
  %back = load ptr, ptr %back.at
  store ptr %next, ptr %back
  %is_last = icmp eq ptr %next, null
  br i1 %is_last, label %done, label %follow
follow:
  %its_back.at = getelementptr %Buffer, ptr %next, i32 0, i32 5
  store ptr %back, ptr %its_back.at
  br label %done
done:
  ret void
}

define internal void @claim(ptr %buffer, ptr %first, ptr %last) alwaysinline {
  %first.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 1
  %last.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 2
  store ptr %first, ptr %first.at
  store ptr %last, ptr %last.at
  ret void
}

; A buffer with one reference and `count` items, all claimed; or null. An `old` one is resized, and keeps its items.
define internal ptr @reallocate(ptr %call, ptr %old, i64 %count, i64 %size) alwaysinline {
  %bytes = mul i64 %count, %size
  %whole = add i64 %bytes, 56
  %too_many = icmp ugt i64 %count, 72057594037927936
  br i1 %too_many, label %none, label %charge
charge:
  %work = lshr i64 %whole, 3
  %stop = call i1 @sutra.spend(ptr %call, i64 %work)
  br i1 %stop, label %none, label %which
which:
  %is_new = icmp eq ptr %old, null
  br i1 %is_new, label %new, label %resize
new:
  %made = call ptr @malloc(i64 %whole)
  %not_made = icmp eq ptr %made, null
  br i1 %not_made, label %none, label %set_up
resize:
  call void @unlink(ptr %call, ptr %old)
  %moved = call ptr @realloc(ptr %old, i64 %whole)
  %not_moved = icmp eq ptr %moved, null
  br i1 %not_moved, label %keep, label %set_up
keep:
  call void @link(ptr %call, ptr %old)
  br label %none
set_up:
  %buffer = phi ptr [%made, %new], [%moved, %resize]
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  %limit = getelementptr i8, ptr %items, i64 %bytes
  %limit.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 3
  %size.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 6
  store i64 1, ptr %buffer
  store ptr %limit, ptr %limit.at
  store i64 %size, ptr %size.at
  call void @claim(ptr %buffer, ptr %items, ptr %limit)
  call void @link(ptr %call, ptr %buffer)
  ret ptr %buffer
none:
  ret ptr null
}

define ptr @sutra.allocate(ptr %call, i64 %count, i64 %size) {
  %buffer = call ptr @reallocate(ptr %call, ptr null, i64 %count, i64 %size)
  ret ptr %buffer
}

; Frees a buffer whose last reference has gone.
define void @sutra.destroy(ptr %call, ptr %buffer) {
  %first.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 1
  %last.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 2
  %size.at = getelementptr %Buffer, ptr %buffer, i32 0, i32 6
  %first = load ptr, ptr %first.at
  %last = load ptr, ptr %last.at
  %size = load i64, ptr %size.at
  call void @sutra.release_items(ptr %call, ptr %first, ptr %last, i64 %size)
  call void @unlink(ptr %call, ptr %buffer)
  call void @free(ptr %buffer)
  ret void
}

; Frees every buffer of the call, and says how many there were.
define i64 @sutra.sweep(ptr %call) {
start:
  %head.at = getelementptr %Call, ptr %call, i32 0, i32 1
  br label %test
test:
  %count = phi i64 [0, %start], [%more, %each]
  %buffer = load ptr, ptr %head.at
  %is_done = icmp eq ptr %buffer, null
  br i1 %is_done, label %done, label %each
each:
  call void @unlink(ptr %call, ptr %buffer)
  call void @free(ptr %buffer)
  %more = add i64 %count, 1
  br label %test
done:
  ret i64 %count
}

; ---- Items ----

; Releases the items from `first` up to `last`, if they are lists.
define void @sutra.release_items(ptr %call, ptr %first, ptr %last, i64 %size) {
start:
  %nested = icmp eq i64 %size, 24
  br i1 %nested, label %test, label %done
test:
  %item = phi ptr [%first, %start], [%next, %each]
  %more = icmp ult ptr %item, %last
  br i1 %more, label %each, label %done
each:
  %owner = load ptr, ptr %item
  call void @sutra.release(ptr %call, ptr %owner)
  %next = getelementptr %List, ptr %item, i64 1
  br label %test
done:
  ret void
}

define internal void @retain_items(ptr %data, i64 %count, i64 %size) {
start:
  %nested = icmp eq i64 %size, 24
  br i1 %nested, label %test, label %done
test:
  %index = phi i64 [0, %start], [%next, %each]
  %more = icmp ult i64 %index, %count
  br i1 %more, label %each, label %done
each:
  %item = getelementptr %List, ptr %data, i64 %index
  %owner = load ptr, ptr %item
  call void @sutra.retain(ptr %owner)
  %next = add i64 %index, 1
  br label %test
done:
  ret void
}

define internal void @copy_items(ptr %to, ptr %from, i64 %count, i64 %size) {
  %bytes = mul i64 %count, %size
  call void @llvm.memcpy.p0.p0.i64(ptr %to, ptr %from, i64 %bytes, i1 false)
  call void @retain_items(ptr %to, i64 %count, i64 %size)
  ret void
}

; Writes `count` copies of `item`, by doubling up to a block that stays in the cache.
define void @sutra.fill(ptr %data, i64 %count, i64 %size, ptr %item) {
start:
  %empty = icmp eq i64 %count, 0
  br i1 %empty, label %done, label %seed
seed:
  call void @copy_items(ptr %data, ptr %item, i64 1, i64 %size)
  br label %test
test:
  %written = phi i64 [1, %seed], [%next, %each]
  %left = sub i64 %count, %written
  %is_full = icmp eq i64 %left, 0
  br i1 %is_full, label %done, label %each
each:
  %block = call i64 @llvm.umin.i64(i64 %written, i64 2048)
  %step = call i64 @llvm.umin.i64(i64 %block, i64 %left)
  %to = call ptr @sutra.at(ptr %data, i64 %written, i64 %size)
  call void @copy_items(ptr %to, ptr %data, i64 %step, i64 %size)
  %next = add i64 %written, %step
  br label %test
done:
  ret void
}

; ---- Updates. Each takes over the reference to its list. A null owner, or a length of -1, means that memory ran out. ----

; The same items in a buffer of their own.
define ptr @sutra.copy(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size) {
  %buffer = call ptr @sutra.allocate(ptr %call, i64 %length, i64 %size)
  %failed = icmp eq ptr %buffer, null
  br i1 %failed, label %done, label %fill
fill:
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  call void @copy_items(ptr %items, ptr %data, i64 %length, i64 %size)
  call void @sutra.release(ptr %call, ptr %owner)
  br label %done
done:
  ret ptr %buffer
}

; The list with `ahead` more items before it and `behind` more after it, which the caller must write.
define {ptr, ptr} @sutra.extend(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size, i64 %ahead, i64 %behind) {
start:
  %end = call ptr @sutra.at(ptr %data, i64 %length, i64 %size)
  %longer = add i64 %length, %behind
  %total = add i64 %longer, %ahead
  %grows_ahead = icmp ne i64 %ahead, 0
  %grows_behind = icmp ne i64 %behind, 0
  %foreign = icmp eq ptr %owner, null
  br i1 %foreign, label %move, label %look
look:
  %base = getelementptr %Buffer, ptr %owner, i64 1
  %first.at = getelementptr %Buffer, ptr %owner, i32 0, i32 1
  %last.at = getelementptr %Buffer, ptr %owner, i32 0, i32 2
  %limit.at = getelementptr %Buffer, ptr %owner, i32 0, i32 3
  %old_first = load ptr, ptr %first.at
  %old_last = load ptr, ptr %last.at
  %limit = load ptr, ptr %limit.at
  %references = load i64, ptr %owner
  %alone = icmp eq i64 %references, 1
  br i1 %alone, label %trim, label %measure
trim:  ; No other view is left, so what lies outside this one is free again.
  call void @sutra.release_items(ptr %call, ptr %old_first, ptr %data, i64 %size)
  call void @sutra.release_items(ptr %call, ptr %end, ptr %old_last, i64 %size)
  call void @claim(ptr %owner, ptr %data, ptr %end)
  br label %measure
measure:
  %first = phi ptr [%old_first, %look], [%data, %trim]
  %last = phi ptr [%old_last, %look], [%end, %trim]
  %before = call i64 @distance(ptr %base, ptr %data)
  %after = call i64 @distance(ptr %end, ptr %limit)
  %at_first = icmp eq ptr %data, %first
  %at_last = icmp eq ptr %end, %last
  %free_before = select i1 %at_first, i64 %before, i64 0
  %free_after = select i1 %at_last, i64 %after, i64 0
  %room_ahead = udiv i64 %free_before, %size
  %room_behind = udiv i64 %free_after, %size
  %fits_ahead = icmp ule i64 %ahead, %room_ahead
  %fits_behind = icmp ule i64 %behind, %room_behind
  %fits = and i1 %fits_ahead, %fits_behind
  br i1 %fits, label %in_place, label %outgrown
in_place:
  %back = sub i64 0, %ahead
  %new_data = call ptr @sutra.at(ptr %data, i64 %back, i64 %size)
  %new_end = call ptr @sutra.at(ptr %end, i64 %behind, i64 %size)
  %new_first = select i1 %grows_ahead, ptr %new_data, ptr %first
  %new_last = select i1 %grows_behind, ptr %new_end, ptr %last
  call void @claim(ptr %owner, ptr %new_first, ptr %new_last)
  %same = call {ptr, ptr} @view(ptr %owner, ptr %new_data)
  ret {ptr, ptr} %same
outgrown:
  br i1 %alone, label %grow, label %move
grow:  ; A list that outgrows its own buffer doubles, and keeps some room at its other end, as a deque needs.
  %half = lshr i64 %total, 1
  %kept_ahead = call i64 @llvm.umin.i64(i64 %room_ahead, i64 %half)
  %kept_behind = call i64 @llvm.umin.i64(i64 %room_behind, i64 %half)
  %off_base = icmp ne ptr %data, %base
  %must_move = or i1 %off_base, %grows_ahead
  br i1 %must_move, label %move, label %resize
resize:
  %doubled = shl i64 %total, 1
  %resized = call ptr @reallocate(ptr %call, ptr %owner, i64 %doubled, i64 %size)
  %not_resized = icmp eq ptr %resized, null
  br i1 %not_resized, label %none, label %done
move:  ; A copy of a shared list may never grow again, so it gets less room.
  %is_own = phi i1 [false, %start], [false, %outgrown], [true, %grow]
  %idle_ahead = phi i64 [0, %start], [0, %outgrown], [%kept_ahead, %grow]
  %idle_behind = phi i64 [0, %start], [0, %outgrown], [%kept_behind, %grow]
  %quarter = lshr i64 %total, 2
  %little = add i64 %quarter, 3
  %slack = select i1 %is_own, i64 %total, i64 %little
  %spare_ahead = select i1 %grows_ahead, i64 %slack, i64 %idle_ahead
  %spare_behind = select i1 %grows_behind, i64 %slack, i64 %idle_behind
  %spare = add i64 %spare_ahead, %spare_behind
  %capacity = add i64 %total, %spare
  %made = call ptr @sutra.allocate(ptr %call, i64 %capacity, i64 %size)
  %not_made = icmp eq ptr %made, null
  br i1 %not_made, label %none, label %carry
carry:
  %made_items = getelementptr %Buffer, ptr %made, i64 1
  %offset = add i64 %spare_ahead, %ahead
  %to = call ptr @sutra.at(ptr %made_items, i64 %offset, i64 %size)
  call void @copy_items(ptr %to, ptr %data, i64 %length, i64 %size)
  call void @sutra.release(ptr %call, ptr %owner)
  br label %done
done:
  %buffer = phi ptr [%resized, %resize], [%made, %carry]
  %skipped = phi i64 [0, %resize], [%spare_ahead, %carry]
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  %its_first = call ptr @sutra.at(ptr %items, i64 %skipped, i64 %size)
  %its_last = call ptr @sutra.at(ptr %its_first, i64 %total, i64 %size)
  call void @claim(ptr %buffer, ptr %its_first, ptr %its_last)
  %result = call {ptr, ptr} @view(ptr %buffer, ptr %its_first)
  ret {ptr, ptr} %result
none:
  ret {ptr, ptr} zeroinitializer
}

; Copies the shorter list onto the longer.
define {ptr, ptr, i64} @sutra.concat(ptr %call, ptr %a.owner, ptr %a.data, i64 %a.length,
                           ptr %b.owner, ptr %b.data, i64 %b.length, i64 %size) {
  %appends = icmp uge i64 %a.length, %b.length
  %long.owner = select i1 %appends, ptr %a.owner, ptr %b.owner
  %long.data = select i1 %appends, ptr %a.data, ptr %b.data
  %long.length = select i1 %appends, i64 %a.length, i64 %b.length
  %short.owner = select i1 %appends, ptr %b.owner, ptr %a.owner
  %short.data = select i1 %appends, ptr %b.data, ptr %a.data
  %short.length = select i1 %appends, i64 %b.length, i64 %a.length
  %adds_nothing = icmp eq i64 %short.length, 0
  br i1 %adds_nothing, label %same, label %charge
same:
  call void @sutra.release(ptr %call, ptr %short.owner)
  %long = call {ptr, ptr, i64} @list(ptr %long.owner, ptr %long.data, i64 %long.length)
  ret {ptr, ptr, i64} %long
charge:
  %stop = call i1 @sutra.spend(ptr %call, i64 %short.length)
  br i1 %stop, label %none, label %extend
extend:
  %ahead = select i1 %appends, i64 0, i64 %short.length
  %behind = select i1 %appends, i64 %short.length, i64 0
  %view = call {ptr, ptr} @sutra.extend(ptr %call, ptr %long.owner, ptr %long.data, i64 %long.length, i64 %size,
                                   i64 %ahead, i64 %behind)
  %owner = extractvalue {ptr, ptr} %view, 0
  %data = extractvalue {ptr, ptr} %view, 1
  %failed = icmp eq ptr %owner, null
  br i1 %failed, label %none, label %fill
fill:
  %offset = select i1 %appends, i64 %long.length, i64 0
  %to = call ptr @sutra.at(ptr %data, i64 %offset, i64 %size)
  call void @copy_items(ptr %to, ptr %short.data, i64 %short.length, i64 %size)
  call void @sutra.release(ptr %call, ptr %short.owner)
  %length = add i64 %a.length, %b.length
  %result = call {ptr, ptr, i64} @list(ptr %owner, ptr %data, i64 %length)
  ret {ptr, ptr, i64} %result
none:
  ret {ptr, ptr, i64} { ptr null, ptr null, i64 -1 }
}

; A stack that has a frame at `depth`. Its length is its room, and new frames are zero.
define {ptr, ptr, i64} @sutra.deepen(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %depth, i64 %size) {
  %bounded = call i64 @llvm.umin.i64(i64 %depth, i64 72057594037927936)
  %room = add i64 %bounded, 32
  %more = sub i64 %room, %length
  %view = call {ptr, ptr} @sutra.extend(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %size, i64 0, i64 %more)
  %buffer = extractvalue {ptr, ptr} %view, 0
  %items = extractvalue {ptr, ptr} %view, 1
  %failed = icmp eq ptr %buffer, null
  br i1 %failed, label %none, label %clear
clear:
  %from = call ptr @sutra.at(ptr %items, i64 %length, i64 %size)
  %bytes = mul i64 %more, %size
  call void @llvm.memset.p0.i64(ptr %from, i8 0, i64 %bytes, i1 false)
  %result = call {ptr, ptr, i64} @list(ptr %buffer, ptr %items, i64 %room)
  ret {ptr, ptr, i64} %result
none:
  ret {ptr, ptr, i64} { ptr null, ptr null, i64 -1 }
}

; ---- New lists ----

define {ptr, ptr, i64} @sutra.reverse(ptr %call, ptr %data, i64 %length, i64 %size) {
start:
  %buffer = call ptr @sutra.allocate(ptr %call, i64 %length, i64 %size)
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  %is_word = icmp eq i64 %size, 8
  %failed = icmp eq ptr %buffer, null
  br i1 %failed, label %none, label %test
test:
  %index = phi i64 [0, %start], [%next, %word], [%next, %other]
  %more = icmp ult i64 %index, %length
  br i1 %more, label %each, label %done
each:
  %next = add i64 %index, 1
  %mirror = sub i64 %length, %next
  %from = call ptr @sutra.at(ptr %data, i64 %mirror, i64 %size)
  %to = call ptr @sutra.at(ptr %items, i64 %index, i64 %size)
  br i1 %is_word, label %word, label %other
word:
  %item = load i64, ptr %from
  store i64 %item, ptr %to
  br label %test
other:
  call void @copy_items(ptr %to, ptr %from, i64 1, i64 %size)
  br label %test
done:
  %result = call {ptr, ptr, i64} @list(ptr %buffer, ptr %items, i64 %length)
  ret {ptr, ptr, i64} %result
none:
  ret {ptr, ptr, i64} { ptr null, ptr null, i64 -1 }
}

; An int in decimal, written from the end of a buffer that holds any.
define {ptr, ptr, i64} @sutra.digits(ptr %call, i64 %value) {
start:
  %buffer = call ptr @sutra.allocate(ptr %call, i64 20, i64 8)
  %items = getelementptr %Buffer, ptr %buffer, i64 1
  %magnitude = call i64 @llvm.abs.i64(i64 %value, i1 false)
  %failed = icmp eq ptr %buffer, null
  br i1 %failed, label %none, label %each
each:
  %rest = phi i64 [%magnitude, %start], [%higher, %each]
  %written = phi i64 [0, %start], [%count, %each]
  %higher = udiv i64 %rest, 10
  %digit = urem i64 %rest, 10
  %character = add i64 %digit, 48
  %index = sub i64 19, %written
  %place = getelementptr i64, ptr %items, i64 %index
  store i64 %character, ptr %place
  %count = add i64 %written, 1
  %more = icmp ne i64 %higher, 0
  br i1 %more, label %each, label %sign
sign:
  %minus = getelementptr i64, ptr %place, i64 -1
  store i64 45, ptr %minus
  %negative = icmp slt i64 %value, 0
  %data = select i1 %negative, ptr %minus, ptr %place
  %extra = zext i1 %negative to i64
  %length = add i64 %count, %extra
  %result = call {ptr, ptr, i64} @list(ptr %buffer, ptr %data, i64 %length)
  ret {ptr, ptr, i64} %result
none:
  ret {ptr, ptr, i64} { ptr null, ptr null, i64 -1 }
}

; Below, at or above 0 as the first text sorts before, with or after the second.
define i64 @sutra.compare(ptr %call, ptr %a, i64 %a.length, ptr %b, i64 %b.length) {
start:
  %common = call i64 @llvm.umin.i64(i64 %a.length, i64 %b.length)
  %budget.at = getelementptr %Call, ptr %call, i32 0, i32 2
  %budget = load i64, ptr %budget.at
  %left = sub i64 %budget, %common
  store i64 %left, ptr %budget.at
  br label %test
test:
  %index = phi i64 [0, %start], [%next, %each]
  %more = icmp ult i64 %index, %common
  br i1 %more, label %each, label %by_length
each:
  %x.at = getelementptr i64, ptr %a, i64 %index
  %y.at = getelementptr i64, ptr %b, i64 %index
  %x = load i64, ptr %x.at
  %y = load i64, ptr %y.at
  %next = add i64 %index, 1
  %same = icmp eq i64 %x, %y
  br i1 %same, label %test, label %by_item
by_item:
  %order = call i64 @llvm.scmp.i64.i64(i64 %x, i64 %y)
  ret i64 %order
by_length:
  %longer = sub i64 %a.length, %b.length
  ret i64 %longer
}

; ---- For constants and for the host ----

; Points each of `count` lists, whose lengths are set, at its part of `data`.
define void @sutra.nest(ptr %lists, i64 %count, ptr %data, i64 %size) {
start:
  br label %test
test:
  %index = phi i64 [0, %start], [%next, %each]
  %place = phi ptr [%data, %start], [%after, %each]
  %more = icmp ult i64 %index, %count
  br i1 %more, label %each, label %done
each:
  %data.at = getelementptr %List, ptr %lists, i64 %index, i32 1
  %length.at = getelementptr %List, ptr %lists, i64 %index, i32 2
  store ptr %place, ptr %data.at
  %length = load i64, ptr %length.at
  %after = call ptr @sutra.at(ptr %place, i64 %length, i64 %size)
  %next = add i64 %index, 1
  br label %test
done:
  ret void
}

; Copies the items of `count` lists to `out`: one straight after another, or each `width` items after the last.
define void @sutra.gather(ptr %lists, i64 %count, i64 %size, i64 %width, ptr %out) {
start:
  %is_packed = icmp eq i64 %width, 0
  br label %test
test:
  %index = phi i64 [0, %start], [%next, %each]
  %place = phi ptr [%out, %start], [%after, %each]
  %more = icmp ult i64 %index, %count
  br i1 %more, label %each, label %done
each:
  %data.at = getelementptr %List, ptr %lists, i64 %index, i32 1
  %length.at = getelementptr %List, ptr %lists, i64 %index, i32 2
  %data = load ptr, ptr %data.at
  %length = load i64, ptr %length.at
  %bytes = mul i64 %length, %size
  call void @llvm.memcpy.p0.p0.i64(ptr %place, ptr %data, i64 %bytes, i1 false)
  %step = select i1 %is_packed, i64 %length, i64 %width
  %after = call ptr @sutra.at(ptr %place, i64 %step, i64 %size)
  %next = add i64 %index, 1
  br label %test
done:
  ret void
}

; UTF-32 to items.
define void @sutra.widen(ptr %units, i64 %count, ptr %out) {
start:
  br label %test
test:
  %index = phi i64 [0, %start], [%next, %each]
  %more = icmp ult i64 %index, %count
  br i1 %more, label %each, label %done
each:
  %from = getelementptr i32, ptr %units, i64 %index
  %to = getelementptr i64, ptr %out, i64 %index
  %unit = load i32, ptr %from
  %point = zext i32 %unit to i64
  store i64 %point, ptr %to
  %next = add i64 %index, 1
  br label %test
done:
  ret void
}

; Items to UTF-32. One that is too large stays so, for the decoder to replace.
define void @sutra.narrow(ptr %points, i64 %count, ptr %out) {
start:
  br label %test
test:
  %index = phi i64 [0, %start], [%next, %each]
  %more = icmp ult i64 %index, %count
  br i1 %more, label %each, label %done
each:
  %from = getelementptr i64, ptr %points, i64 %index
  %to = getelementptr i32, ptr %out, i64 %index
  %point = load i64, ptr %from
  %bounded = call i64 @llvm.umin.i64(i64 %point, i64 1114112)
  %unit = trunc i64 %bounded to i32
  store i32 %unit, ptr %to
  %next = add i64 %index, 1
  br label %test
done:
  ret void
}
