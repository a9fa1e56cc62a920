// A record with three fields, stored in one vector and read back by meaning.

type Vector = unknown;
declare function embed(text: string): Vector;
declare function bind(role: Vector, filler: Vector): Vector;
declare function unbind(role: Vector, record: Vector): Vector;
declare function bundle(...parts: Vector[]): Vector;
declare function argmax_index(query: Vector, candidates: Vector[]): number;

const NAME = embed("name");
const JOB = embed("job");
const HOME = embed("home");

// `bind` rotates a value by its role, and `bundle` adds the rotated values up.
export function person(who: Vector, what: Vector, place: Vector): Vector {
  return bundle(bind(NAME, who), bind(JOB, what), bind(HOME, place));
}

// `unbind` undoes one rotation. The lookup picks the answer that means most nearly the same as that field.
function read(role: Vector, record: Vector, answers: string[]): string {
  return answers[argmax_index(unbind(role, record), answers.map(embed))];
}

export function describe(who: Vector, what: Vector, place: Vector): string {
  const record = person(who, what, place);
  return `a ${read(JOB, record, ["doctor", "lawyer", "chef"])} in ${read(HOME, record, ["France", "Japan", "Brazil"])}`;
}

export function main(): string {
  return describe(embed("Alice"), embed("physician"), embed("Tokyo"));
}
