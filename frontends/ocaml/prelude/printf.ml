let _returned printer : string = printer ()
let ksprintf k format = run_format format k _returned ignore
let sprintf format = ksprintf Fun.id format
let _buffered printer = let b = Buffer.create 0 in let () = printer b in Buffer.contents b
let bprintf buffer format = run_format format (Buffer.add_string buffer) _buffered ignore
let _print name format = run_format format (fun _ -> print name) (fun printer -> printer (); "") ignore
let printf format = _print "Printf.printf" format
let eprintf format = _print "Printf.eprintf" format
let fprintf () format = _print "Printf.fprintf" format
