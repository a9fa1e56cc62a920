(* The name of a program's own exception depends on how the program was built. *)
let to_string = function
  | Failure message -> "Failure(" ^ Conversions.quoted message ^ ")"
  | Invalid_argument message -> "Invalid_argument(" ^ Conversions.quoted message ^ ")"
  | Not_found -> "Not_found"
  | Division_by_zero -> "Division_by_zero"
  | End_of_file -> "End_of_file"
  | Exit -> "Stdlib.Exit"
  | _ -> give_up "Printexc.to_string of this exception"
