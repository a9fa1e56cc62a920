; The runtime of a kernel on a GPU, where one thread runs one row. It stands in for runtime.ll.
;
; Nothing is allocated. A thread has a fixed number of ticks, and stacks of a fixed depth in its own memory. A row that
; needs more of either *gives up*, with the status -1, and the host runs it on the CPU.

; references, and the frames
%Stack = type { i64, [64 x i64] }

declare i32 @llvm.nvvm.read.ptx.sreg.ctaid.x()
declare i32 @llvm.nvvm.read.ptx.sreg.ntid.x()
declare i32 @llvm.nvvm.read.ptx.sreg.tid.x()

define i1 @sutra.spend(ptr %call, i64 %work) alwaysinline {
  %budget.at = getelementptr %Call, ptr %call, i32 0, i32 2
  %budget = load i64, ptr %budget.at
  %left = sub i64 %budget, %work
  store i64 %left, ptr %budget.at
  %spent = icmp slt i64 %left, 0
  %code = sext i1 %spent to i64
  call void @sutra.fail(ptr %call, i64 %code)
  ret i1 %spent
}

; The first status stays.
define void @sutra.fail(ptr %call, i64 %code) alwaysinline {
  %status = load i64, ptr %call
  %is_first = icmp eq i64 %status, 0
  %kept = select i1 %is_first, i64 %code, i64 %status
  store i64 %kept, ptr %call
  ret void
}

; A stack with no references is free again.
define void @sutra.destroy(ptr %call, ptr %stack) alwaysinline {
  ret void
}

; Takes a free stack, for one that has no frames yet. Here the call's `buffers` are its stacks, and `held_bytes` counts them.
define {ptr, ptr, i64} @sutra.deepen(ptr %call, ptr %owner, ptr %data, i64 %length, i64 %depth, i64 %size) alwaysinline {
start:
  %stacks.at = getelementptr %Call, ptr %call, i32 0, i32 1
  %count.at = getelementptr %Call, ptr %call, i32 0, i32 3
  %stacks = load ptr, ptr %stacks.at
  %count = load i64, ptr %count.at
  %fits = icmp ult i64 %depth, 64
  br i1 %fits, label %test, label %give_up
test:
  %index = phi i64 [0, %start], [%next, %look]
  %more = icmp ult i64 %index, %count
  br i1 %more, label %look, label %give_up
look:
  %stack = getelementptr %Stack, ptr %stacks, i64 %index
  %references = load i64, ptr %stack
  %is_free = icmp eq i64 %references, 0
  %next = add i64 %index, 1
  br i1 %is_free, label %take, label %test
take:
  store i64 1, ptr %stack
  %frames = getelementptr %Stack, ptr %stack, i32 0, i32 1
  call void @llvm.memset.p0.i64(ptr align 8 %frames, i8 0, i64 512, i1 false)
  %taken = call {ptr, ptr, i64} @list(ptr %stack, ptr %frames, i64 64)
  ret {ptr, ptr, i64} %taken
give_up:
  call void @sutra.fail(ptr %call, i64 -1)
  ret {ptr, ptr, i64} { ptr null, ptr null, i64 -1 }
}

; Runs this thread's row, counted from `start`, and writes its status.
define void @sutra.thread(ptr %rows, ptr %stacks, i64 %count, ptr %columns, ptr %statuses, i64 %start, i64 %stop,
                          i64 %ticks) alwaysinline {
begin:
  %call = alloca %Call
  %block = call i32 @llvm.nvvm.read.ptx.sreg.ctaid.x()
  %width = call i32 @llvm.nvvm.read.ptx.sreg.ntid.x()
  %thread = call i32 @llvm.nvvm.read.ptx.sreg.tid.x()
  %first = mul i32 %block, %width
  %number = add i32 %first, %thread
  %offset = zext i32 %number to i64
  %row = add i64 %start, %offset
  %is_wanted = icmp slt i64 %row, %stop
  br i1 %is_wanted, label %test, label %done
test:
  %index = phi i64 [0, %begin], [%next, %free]
  %more = icmp ult i64 %index, %count
  br i1 %more, label %free, label %run
free:
  %stack = getelementptr %Stack, ptr %stacks, i64 %index
  store i64 0, ptr %stack
  %next = add i64 %index, 1
  br label %test
run:
  %stacks.at = getelementptr %Call, ptr %call, i32 0, i32 1
  %budget.at = getelementptr %Call, ptr %call, i32 0, i32 2
  %count.at = getelementptr %Call, ptr %call, i32 0, i32 3
  store i64 0, ptr %call
  store ptr %stacks, ptr %stacks.at
  store i64 %ticks, ptr %budget.at
  store i64 %count, ptr %count.at
  %after = add i64 %row, 1
  call i64 %rows(ptr %call, ptr %columns, i64 %row, i64 %after)
  %status = load i64, ptr %call
  %place = getelementptr i64, ptr %statuses, i64 %row
  store i64 %status, ptr %place
  br label %done
done:
  ret void
}
