type 'a t = 'a Queue.t

let create () = Queue.create ()
let length = Queue.length
let is_empty = Queue.is_empty
let enqueue q x = Queue.add x q
let dequeue = Queue.take_opt
let dequeue_exn = Queue.take
let peek = Queue.peek_opt
let to_list q = Queue.fold (fun all x -> all @ [ x ]) [] q
