type 'a t = 'a Stack.t

let create () = Stack.create ()
let length = Stack.length
let is_empty = Stack.is_empty
let push s x = Stack.push x s
let pop = Stack.pop_opt
let pop_exn s = Base.Option.value_exn (pop s)
let top = Stack.top_opt
let to_list s = Stack.fold (fun all x -> all @ [ x ]) [] s
