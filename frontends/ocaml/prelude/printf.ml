let ksprintf k format = run_format format k
let sprintf format = run_format format (fun s -> s)
let bprintf buffer format = run_format format (Buffer.add_string buffer)
let printf format = run_format format (fun _ -> print "Printf.printf")
let eprintf format = run_format format (fun _ -> print "Printf.eprintf")
let fprintf () format = run_format format (fun _ -> print "Printf.fprintf")
