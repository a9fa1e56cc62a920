open System.Runtime.InteropServices

type Numbers = float list
type Event = unit -> bool
type Measure = unit -> float
type Word = unit -> string
type Roll = int * string
type Rolling = unit -> Roll
type Work = unit -> unit

[<DllImport("sutra")>]
extern int draw(float[] scores)
[<DllImport("sutra")>]
extern string draw_from(float[] scores, string[] options)
[<DllImport("sutra")>]
extern bool flip(float t)
[<DllImport("sutra")>]
extern void observe(bool condition)
[<DllImport("sutra")>]
extern float chance(Event happens)
[<DllImport("sutra")>]
extern Numbers chances(Word value, string[] values)
[<DllImport("sutra")>]
extern float expected(Measure value)
[<DllImport("sutra")>]
extern Roll likeliest(Rolling value)
[<DllImport("sutra")>]
extern string best_case(Word value)
[<DllImport("sutra")>]
extern float log_evidence(Work work)

let die (lean: float) = 1 + draw [| lean; 0.0; 0.0; 0.0; 0.0; 0.0 |]

let high () =
    let a = die 0.0
    observe (a + die 0.0 >= 10)
    float a

let weather () = if flip 0.2 then draw_from ([| 0.0; 0.0 |], [| "rain"; "snow" |]) else "sun"

let adds (digits: int list) =
    let mutable carry = 0
    for digit in digits do
        let column = die 0.0 + die 0.0 - 2 + carry
        observe (column % 6 = digit)
        carry <- column / 6
    observe (carry = 1)

let seven (lean: float) = chance (fun () -> die lean + die lean = 7)

let answers (lean: float) (digits: int list) =
    let evidence = log_evidence (fun () -> adds digits)
    let odds = chances (weather, [| "sun"; "rain" |])
    seven lean, expected high, evidence, odds, likeliest (fun () -> die lean, "pips"), best_case weather
