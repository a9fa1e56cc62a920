//! A record with three fields, stored in one vector and read back by meaning.

extern "sutra" {
    type Vector;
    fn embed(text: &str) -> Vector;
    fn bind(role: Vector, filler: Vector) -> Vector;
    fn unbind(role: Vector, record: Vector) -> Vector;
    fn bundle(parts: &[Vector]) -> Vector;
    fn argmax_index(query: Vector, candidates: &[Vector]) -> usize;
}

const NAME: Vector = embed("name");
const JOB: Vector = embed("job");
const HOME: Vector = embed("home");

/// `bind` rotates a value by its role, and `bundle` adds the rotated values up.
fn person(who: Vector, what: Vector, place: Vector) -> Vector {
    bundle(&[bind(NAME, who), bind(JOB, what), bind(HOME, place)])
}

/// `unbind` undoes one rotation. That field comes back, with the other two as noise.
/// None of these answers was stored: the lookup picks the one that means most nearly the same.
fn read(role: Vector, record: Vector) -> &'static str {
    let answers = ["doctor", "lawyer", "chef", "France", "Japan", "Brazil"];
    answers[argmax_index(unbind(role, record), &answers.map(embed))]
}

fn describe(who: Vector, what: Vector, place: Vector) -> String {
    let record = person(who, what, place);
    format!("a {} in {}", read(JOB, record), read(HOME, record))
}

fn main() -> String {
    describe(embed("Alice"), embed("physician"), embed("Tokyo"))
}
