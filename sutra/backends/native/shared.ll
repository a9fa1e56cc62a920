; The types and small helpers that runtime.ll and inline.ll share. Each is compiled with this text before it.

; references, first, last, limit, next buffer, the link that points here, item size. The items follow.
%Buffer = type { i64, ptr, ptr, ptr, ptr, ptr, i64 }
; As `Call` in calls.py.
%Call = type { i64, ptr, i64, i64, i64, i64, ptr, ptr, ptr, ptr }
; owner, data, length. Functions give this, or its first two fields, as a plain struct.
%List = type { ptr, ptr, i64 }

define linkonce_odr {ptr, ptr} @view(ptr %owner, ptr %data) alwaysinline {
  %part = insertvalue {ptr, ptr} poison, ptr %owner, 0
  %view = insertvalue {ptr, ptr} %part, ptr %data, 1
  ret {ptr, ptr} %view
}

define linkonce_odr {ptr, ptr, i64} @list(ptr %owner, ptr %data, i64 %length) alwaysinline {
  %one = insertvalue {ptr, ptr, i64} poison, ptr %owner, 0
  %two = insertvalue {ptr, ptr, i64} %one, ptr %data, 1
  %list = insertvalue {ptr, ptr, i64} %two, i64 %length, 2
  ret {ptr, ptr, i64} %list
}

define linkonce_odr ptr @sutra.at(ptr %data, i64 %index, i64 %size) alwaysinline {
  %offset = mul i64 %index, %size
  %place = getelementptr i8, ptr %data, i64 %offset
  ret ptr %place
}

define linkonce_odr void @sutra.retain(ptr %owner) alwaysinline {
  %foreign = icmp eq ptr %owner, null
  br i1 %foreign, label %done, label %count
count:
  %references = load i64, ptr %owner
  %more = add i64 %references, 1
  store i64 %more, ptr %owner
  br label %done
done:
  ret void
}

define linkonce_odr void @sutra.release(ptr %call, ptr %owner) alwaysinline {
  %foreign = icmp eq ptr %owner, null
  br i1 %foreign, label %done, label %count
count:
  %references = load i64, ptr %owner
  %fewer = sub i64 %references, 1
  store i64 %fewer, ptr %owner
  %is_dead = icmp eq i64 %fewer, 0
  br i1 %is_dead, label %destroy, label %done
destroy:
  call void @sutra.destroy(ptr %call, ptr %owner)
  br label %done
done:
  ret void
}
