declare function draw(scores: number[]): number;
declare function draw<T>(scores: number[], options: T[]): T;
declare function flip(t: number): boolean;
declare function observe(condition: boolean): void;
declare function chance(event: () => boolean): number;
declare function chances<T>(value: () => T, values: T[]): number[];
declare function expected(value: () => number): number;
declare function likeliest<T>(value: () => T): T;
declare function best_case<T>(value: () => T): T;
declare function log_evidence(work: () => void): number;

function die(lean: number): number {
  return 1 + draw([lean, 0, 0, 0, 0, 0]);
}

function high(): number {
  const a = die(0);
  observe(a + die(0) >= 10);
  return a;
}

const weather = () => (flip(0.2) ? draw([0, 0], ["rain", "snow"]) : "sun");

function adds(digits: number[]): void {
  let carry = 0;
  for (const digit of digits) {
    const column = die(0) + die(0) - 2 + carry;
    observe(column % 6 === digit);
    carry = Math.floor(column / 6);
  }
  observe(carry === 1);
}

const seven = (lean: number) => chance(() => die(lean) + die(lean) === 7);

function answers(lean: number, digits: number[]) {
  const evidence = log_evidence(() => adds(digits));
  const odds = chances(weather, ["sun", "rain"]);
  return [seven(lean), expected(high), evidence, odds, likeliest(() => [die(lean), "pips"]), best_case(weather)];
}
