// The part of JavaScript's library that is supported. A name that starts with two underscores is in primitives.py.
// A list, such as a rest parameter here, is an immutable value; `__array` makes an array of one.
// A static `call` is what calling the class does.

namespace console {}
namespace process {}
namespace JSON {}

function $whole(x) { const n = __math("trunc", x); return n === n ? n : 0; }
function $bound(index, length) { const i = $whole(index); return i < 0 ? Math.max(length + i, 0) : Math.min(i, length); }
function $same(a, b) { return a === b || (typeof a === "number" && typeof b === "number" && a !== a && b !== b); }
function $collected(source) { let all = __list(); for (const x of source) all = __append(all, x); return all; }
function $joined(items, separator) {
  let all = "";
  for (const x of items) all += separator + (x ?? "");
  return __slice(all, separator.length, Infinity);
}
function $search(items, wanted) {
  let i = 0;
  while (i < __length(items) && !$same(items[i], wanted)) i++;
  return i < __length(items) ? i : -1;
}
function $digit(code) {
  return code >= 48 && code <= 57 ? code - 48 : (code | 32) >= 97 && (code | 32) <= 122 ? (code | 32) - 87 : 99;
}
function $isSpace(c) {
  return c === 32 || (c >= 9 && c <= 13) || c === 0xa0 || c === 0x1680 || (c >= 0x2000 && c <= 0x200a) ||
    c === 0x2028 || c === 0x2029 || c === 0x202f || c === 0x205f || c === 0x3000 || c === 0xfeff;
}
// The number at the start of `s`, or with `whole`, the number that all of it is.
function $decimal(s, whole) {
  const start = s[0] === "-" || s[0] === "+" ? 1 : 0;
  let i = start, digits = 0, scale = 1, count = 0, point = false;
  for (; i < s.length; i++) {
    const digit = __code(s, i) - 48;
    if (digit >= 0 && digit <= 9) { digits = digits * 10 + digit; count++; if (point) scale *= 10; }
    else if (digit === -2 && !point) point = true;
    else break;
  }
  const next = s.charAt(i);
  const prefixed = whole && __slice(s, 0, i) === "0" && "xXbBoO".includes(next) && next !== "";
  const exponent = count > 0 && (next === "e" || next === "E");
  __refuseIf(prefixed || exponent || s.startsWith("Infinity", start) || digits > 2 ** 53 - 1 || scale > 1e22, "reading this form of number");
  return count === 0 || (whole && i < s.length) ? NaN : (s[0] === "-" ? -digits : digits) / scale;
}
function parseFloat(text) { return $decimal(`${text}`.trimStart(), false); }
function parseInt(text, radix = 10) {
  const s = `${text}`.trimStart(), base = radix || 10, start = s[0] === "-" || s[0] === "+" ? 1 : 0;
  let i = start, total = 0;
  for (; i < s.length && $digit(__code(s, i)) < base; i++) total = total * base + $digit(__code(s, i));
  __refuseIf(s.startsWith("0x", start) || s.startsWith("0X", start) || total > 2 ** 53 - 1, "reading this form of number");
  return i === start || base < 2 || base > 36 ? NaN : s[0] === "-" ? -total : total;
}
function isNaN(x) { return Number.isNaN(Number(x)); }
function isFinite(x) { return Number.isFinite(Number(x)); }

class Math {
  static get PI() { return 3.141592653589793; }
  static get E() { return 2.718281828459045; }
  static get LN2() { return 0.6931471805599453; }
  static get LN10() { return 2.302585092994046; }
  static get SQRT2() { return 1.4142135623730951; }
  static max(...xs) { return __max(xs, -Infinity); }
  static min(...xs) { return __min(xs, Infinity); }
  static round(x) { const up = __math("ceil", x); return up - 0.5 > x ? up - 1 : up; }
  static sign(x) { return x > 0 ? 1 : x < 0 ? -1 : x * 1; }
  static pow(x, y) { return x ** y; }
  static imul(a, b) { return __imul(a, b); }
  static hypot(...xs) { let sum = 0; for (const x of xs) sum += x * x; return __math("sqrt", sum); }
  static atan2(y, x) { return __atan2(y, x); }
  static fround(x) { return __math("single", x); }
  static abs(x) { return __math("abs", x); }
  static floor(x) { return __math("floor", x); }
  static ceil(x) { return __math("ceil", x); }
  static trunc(x) { return __math("trunc", x); }
  static sqrt(x) { return __math("sqrt", x); }
  static exp(x) { return __math("exp", x); }
  static log(x) { return __math("log", x); }
  static log2(x) { return __math("log2", x); }
  static log10(x) { return __math("log10", x); }
  static sin(x) { return __math("sin", x); }
  static cos(x) { return __math("cos", x); }
  static tan(x) { return __math("tan", x); }
  static asin(x) { return __math("asin", x); }
  static acos(x) { return __math("acos", x); }
  static atan(x) { return __math("atan", x); }
  static sinh(x) { return __math("sinh", x); }
  static cosh(x) { return __math("cosh", x); }
  static tanh(x) { return __math("tanh", x); }
}

class Boolean {
  static call(x) { return !!x; }
  toString() { return `${this}`; }
}

class Number {
  static get MAX_SAFE_INTEGER() { return 9007199254740991; }
  static get MIN_SAFE_INTEGER() { return -9007199254740991; }
  static get MAX_VALUE() { return 1.7976931348623157e308; }
  static get MIN_VALUE() { return 5e-324; }
  static get EPSILON() { return 2.220446049250313e-16; }
  static get POSITIVE_INFINITY() { return Infinity; }
  static get NEGATIVE_INFINITY() { return -Infinity; }
  static get NaN() { return NaN; }
  static call(x) {
    if (!__is(x, "text")) return x * 1;
    const s = __narrow(x, "text").trim();
    return s === "" ? 0 : $decimal(s, true);
  }
  static isNaN(x) { return __is(x, "float") && x !== x; }
  static isFinite(x) { return __is(x, "float") && Math.abs(x) < Infinity; }
  static isInteger(x) { return Number.isFinite(x) && Math.floor(x) === x; }
  static isSafeInteger(x) { return Number.isInteger(x) && Math.abs(x) <= 9007199254740991; }
  static parseInt(text, radix) { return parseInt(text, radix); }
  static parseFloat(text) { return parseFloat(text); }
  toFixed(digits = 0) {
    __refuseIf(this !== this, "'toFixed' of NaN");
    return (this < 0 ? "-" : "") + __fixed(this, digits);
  }
  toString(radix = 10) {
    if (radix === 10) return `${this}`;
    __refuseIf(!Number.isSafeInteger(this) || !(radix >= 2 && radix <= 36), "writing this number in this base");
    let rest = Math.abs(this), shown = "";
    do { shown = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % radix] + shown; rest = (rest - rest % radix) / radix; } while (rest > 0);
    return (this < 0 ? "-" : "") + shown;
  }
}

class String {
  static call(x) { return `${x}`; }
  static fromCharCode(...codes) {
    let all = "";
    for (const code of codes) {
      __refuseIf((code & 0xf800) === 0xd800, "half of a UTF-16 pair");
      all += __char(code & 0xffff);
    }
    return all;
  }
  get length() { return __length(this); }
  toString() { return this; }
  at(i) { return this[$whole(i) < 0 ? $whole(i) + this.length : $whole(i)] ?? undefined; }
  charAt(i) { return __slice(this, $whole(i), $whole(i) + 1); }
  charCodeAt(i) { return $whole(i) >= 0 && $whole(i) < this.length ? __code(this, i) : NaN; }
  slice(start = 0, end = Infinity) { return __slice(this, $bound(start, this.length), $bound(end, this.length)); }
  substring(start, end = Infinity) { return __slice(this, Math.min($whole(start), $whole(end)), Math.max($whole(start), $whole(end))); }
  concat(...others) { return this + $joined(others, ""); }
  startsWith(part, from = 0) { return __slice(this, from, Math.max(from, 0) + part.length) === part; }
  endsWith(part, end = this.length) { return __slice(this, Math.min(end, this.length) - part.length, end) === part; }
  indexOf(part, from = 0) {
    let i = Math.min(Math.max($whole(from), 0), this.length);
    while (i + part.length <= this.length && __slice(this, i, i + part.length) !== part) i++;
    return i + part.length <= this.length ? i : -1;
  }
  lastIndexOf(part, from = Infinity) {
    let i = Math.min(Math.max(from, 0), this.length - part.length);
    while (i >= 0 && __slice(this, i, i + part.length) !== part) i--;
    return Math.max(i, -1);
  }
  includes(part, from = 0) { return this.indexOf(part, from) >= 0; }
  repeat(count) {
    if (count <= -1 || count === Infinity) throw new RangeError("Invalid count value");
    return this.$filled(this.length * $whole(count));
  }
  $filled(size) {
    let all = this;
    while (all.length > 0 && all.length < size) all += all;
    return __slice(all, 0, size);
  }
  padStart(size, fill = " ") { return fill.$filled(size - this.length) + this; }
  padEnd(size, fill = " ") { return this + fill.$filled(size - this.length); }
  trimStart() { let i = 0; while (i < this.length && $isSpace(__code(this, i))) i++; return __slice(this, i, Infinity); }
  trimEnd() { let i = this.length; while (i > 0 && $isSpace(__code(this, i - 1))) i--; return __slice(this, 0, i); }
  trim() { return this.trimStart().trimEnd(); }
  $shifted(first, by) {
    let all = "";
    for (let i = 0; i < this.length; i++) {
      const code = __code(this, i);
      __refuseIf(code > 127, "changing the case of a character outside ASCII");
      all += __char(code >= first && code < first + 26 ? code + by : code);
    }
    return all;
  }
  $rank(i) {
    const code = __code(this, i);
    __refuseIf(code !== 32 && (code > 127 || $digit(code) > 35), "'localeCompare' beyond ASCII letters, digits and spaces");
    return code === 32 ? -1 : $digit(code);
  }
  // Case only breaks ties, and then a small letter comes first.
  localeCompare(other, ...options) {
    if (__length(options) > 0) __refuse("'localeCompare' with a locale");
    let i = 0;
    while (i < this.length && i < other.length && this.$rank(i) === other.$rank(i)) i++;
    const gap = (i < this.length ? this.$rank(i) : -2) - (i < other.length ? other.$rank(i) : -2);
    return gap !== 0 ? Math.sign(gap) : this === other ? 0 : this > other ? -1 : 1;
  }
  toUpperCase() { return this.$shifted(97, -32); }
  toLowerCase() { return this.$shifted(65, 32); }
  split(separator, limit = Infinity) {
    if (separator === undefined) return [this];
    if (separator instanceof RegExp) return __array(__slice(separator.$split(this), 0, limit));
    if (separator === "") return __array(__slice(__spread(this), 0, limit));
    let all = __list(), start = 0, i = 0;
    while (i < this.length) {
      if (this.startsWith(separator, i)) { all = __append(all, __slice(this, start, i)); start = i += separator.length; }
      else i++;
    }
    return __array(__slice(__append(all, __slice(this, start, Infinity)), 0, limit));
  }
  match(pattern) { return $asRegExp(pattern).$match(this); }
  matchAll(pattern) { return pattern.$matchAll(this); }
  search(pattern) { return __regexBound(__regexFirst($asRegExp(pattern).$pattern, this, 0), 0); }
  replace(old, replacement) {
    if (old instanceof RegExp) return old.$replace(this, replacement);
    __refuseIf(replacement.includes("$"), "'$' in a replacement");
    const i = this.indexOf(old);
    return i < 0 ? this : __slice(this, 0, i) + replacement + __slice(this, i + old.length, Infinity);
  }
  replaceAll(old, replacement) {
    if (old instanceof RegExp) return old.$mustBeGlobal().$replace(this, replacement);
    __refuseIf(old === "" || replacement.includes("$"), "replacing nothing, or '$' in a replacement,");
    return this.split(old).join(replacement);
  }
}

function $regex(source, flags) { return new RegExp(source, flags); }
function $asRegExp(pattern) { return pattern instanceof RegExp ? pattern : new RegExp(pattern); }
class RegExp {
  lastIndex = 0;
  constructor(source, flags = "") { this.$pattern = __regex(source, flags); }
  get source() { return __regexSource(this.$pattern); }
  get global() { return __regexIsGlobal(this.$pattern); }
  $mustBeGlobal() { if (!this.global) throw new TypeError("called with a non-global RegExp argument"); return this; }
  // The bounds of the next match, or null.
  $next(text) {
    const start = this.global ? Math.max($whole(this.lastIndex), 0) : 0;
    const match = __regexFirst(this.$pattern, text, Math.min(start, text.length));
    const isFound = start <= text.length && __regexBound(match, 0) >= 0;
    if (this.global) this.lastIndex = isFound ? __regexBound(match, 1) : 0;
    return isFound ? match : null;
  }
  $all(text) { if (this.global) this.lastIndex = 0; return __regexEvery(this.$pattern, text, this.global ? -1 : 1); }
  test(text) { return this.$next(`${text}`) !== null; }
  exec(text) { const match = this.$next(`${text}`); return match === null ? null : __regexResult(this.$pattern, `${text}`, __narrow(match, "list")); }
  $match(text) {
    if (!this.global) return this.exec(text);
    const all = __array(this.$all(text)).map((match) => __slice(text, __regexBound(match, 0), __regexBound(match, 1)));
    return all.length > 0 ? all : null;
  }
  $matchAll(text) {
    __refuseIf(this.$mustBeGlobal().lastIndex !== 0, "'matchAll' from a 'lastIndex'");
    return __array(this.$all(text)).map((match) => __regexResult(this.$pattern, text, match)).values();
  }
  $replace(text, by) {
    if (typeof by !== "function") return __regexSubstitute(this.$pattern, text, this.$all(text), `${by}`);
    return __regexReplace(text, this.$all(text), (match) => {
      const found = __regexResult(this.$pattern, text, match);
      return `${by(...__regexGroups(this.$pattern, text, match), found.index, text, found.groups)}`;
    });
  }
  // A match does not split if it is empty where a piece starts, or at the end.
  $split(text) {
    const matches = __regexEvery(this.$pattern, text, -1);
    let all = __list(), start = 0;
    for (const match of matches) {
      if (__regexBound(match, 1) === start || __regexBound(match, 0) === text.length) continue;
      all = __append(all, __slice(text, start, __regexBound(match, 0)));
      all = __concat(all, __slice(__regexGroups(this.$pattern, text, match), 1, 1000));
      start = __regexBound(match, 1);
    }
    return text === "" && __length(matches) > 0 ? all : __append(all, __slice(text, start, Infinity));
  }
}

class Array {
  static call(...items) {
    if (__length(items) !== 1 || !__is(items[0], "float")) return __array(items);
    if (!Number.isInteger(items[0]) || items[0] < 0) throw new RangeError("Invalid array length");
    return __array(__holes(items[0]));
  }
  static of(...items) { return __array(items); }
  static isArray(x) { return __is(x, "array"); }
  static from(source, f) {
    const sized = __is(source, "object") && "length" in source;
    if (f === undefined) return __array(sized ? __repeat(undefined, source.length) : __spread(source));
    let all = __list();
    if (sized) for (let i = 0, n = $whole(source.length); i < n; i++) all = __append(all, f(source[i] ?? undefined, i));
    else for (const x of source) all = __append(all, f(x, __length(all)));
    return __array(all);
  }
  get index() { return __regexExtra(this, 1); }
  get groups() { return __regexExtra(this, 2); }
  get length() { return __length(this); }
  set length(size) {
    __refuseIf(!(size >= 0 && size <= this.length), "lengthening an array by setting its length");
    __replace(this, __slice(this, 0, size));
  }
  at(i) { const k = $whole(i) < 0 ? $whole(i) + this.length : $whole(i); return k >= 0 && k < this.length ? this[k] : undefined; }
  push(...items) { return __replace(this, __concat(this, items)).length; }
  unshift(...items) { return __replace(this, __concat(items, this)).length; }
  pop() { const last = this.at(-1); __replace(this, __slice(this, 0, this.length - 1)); return last; }
  shift() { const first = this.at(0); __replace(this, __slice(this, 1, Infinity)); return first; }
  slice(start = 0, end = Infinity) { return __array(__slice(this, $bound(start, this.length), $bound(end, this.length))); }
  splice(start, ...rest) {
    const count = __length(rest) === 0 ? Infinity : $whole(rest[0]), items = __slice(rest, 1, Infinity);
    const from = $bound(start, this.length), to = from + Math.max(count, 0), removed = __slice(this, from, to);
    __replace(this, __concat(__concat(__slice(this, 0, from), items), __slice(this, to, Infinity)));
    return __array(removed);
  }
  concat(...others) { return __array(__concat(this, $flattened(others))); }
  flat(depth = 1) { return depth === 1 ? __array($flattened(this)) : __refuse("'flat' with a depth"); }
  flatMap(f) { return __array($flattened(this.map(f))); }
  reverse() { return __replace(this, __reverse(this)); }
  fill(value, start, end) {
    if (start === undefined && end === undefined) return __replace(this, __fill(this, value));
    const from = $bound(start ?? 0, this.length), to = Math.max(from, $bound(end ?? Infinity, this.length));
    return __replace(this, __overwrite(this, from, __fill(__slice(this, from, to), value)));
  }
  join(separator = ",") { return $joined(this, separator); }
  toString() { return $joined(this, ","); }
  sort(compare) {
    return __replace(this, __sort(this, (a, b) => {
      __refuseIf(a === undefined || b === undefined, "sorting undefined");
      if (compare === undefined) return `${a}` <= `${b}`;
      return !(compare(b, a) < 0);
    }));
  }
  $visit(i, size) { __refuseIf(this.length < size, "shortening an array inside its own callback"); return __at(this, i); }
  forEach(f) { for (let i = 0, n = this.length; i < n; i++) f(this.$visit(i, n), i, this); }
  map(f) {
    if (__embeds(f)) return __array(__embedAll(this));
    let all = __list();
    for (let i = 0, n = this.length; i < n; i++) all = __append(all, f(this.$visit(i, n), i, this));
    return __array(all);
  }
  filter(f) {
    let all = __slice(this, 0, 0);
    for (let i = 0, n = this.length; i < n; i++) { const x = this.$visit(i, n); if (f(x, i, this)) all = __append(all, x); }
    return __array(all);
  }
  $first(initial, i) {
    if (__length(initial) > 0) return initial[0];
    if (this.length === 0) throw new TypeError("Reduce of empty array with no initial value");
    return __at(this, i);
  }
  reduce(f, ...initial) {
    let total = this.$first(initial, 0);
    for (let i = 1 - __length(initial), n = this.length; i < n; i++) total = f(total, this.$visit(i, n), i, this);
    return total;
  }
  reduceRight(f, ...initial) {
    let total = this.$first(initial, this.length - 1);
    for (let n = this.length, i = n - 2 + __length(initial); i >= 0; i--) total = f(total, this.$visit(i, n), i, this);
    return total;
  }
  findIndex(f) {
    let i = 0;
    const n = this.length;
    while (i < n && !f(this.$visit(i, n), i, this)) i++;
    return i < n ? i : -1;
  }
  find(f) { const i = this.findIndex(f); return i < 0 ? undefined : this[i]; }
  some(f) { return this.findIndex(f) >= 0; }
  every(f) { return this.findIndex((x, i) => !f(x, i, this)) < 0; }
  indexOf(wanted, from = 0) {
    let i = $bound(from, this.length);
    while (i < this.length && __at(this, i) !== wanted) i++;
    return i < this.length ? i : -1;
  }
  lastIndexOf(wanted, from = -1) {
    let i = from < 0 ? this.length + from : Math.min(from, this.length - 1);
    while (i >= 0 && __at(this, i) !== wanted) i--;
    return Math.max(i, -1);
  }
  includes(wanted, from = 0) { return $search(__slice(this, $bound(from, this.length), Infinity), wanted) >= 0; }
  $start() { return 0; }
  $size() { return this.length; }
  $key(i) { return i; }
  $value(i) { return this[i]; }
  keys() { return new $Keys(this); }
  values() { return new $Values(this); }
  entries() { return new $Entries(this); }
}
function $flattened(items) {
  let all = __list();
  for (let i = 0; i < __length(items); i++) {
    const x = __at(items, i);
    all = __is(x, "array") ? __concat(all, __narrow(x, "array")) : __append(all, x);
  }
  return all;
}

// An iterator can be looped over or spread, once.
class $Keys {
  used = false;
  constructor(readonly source) {}
  $start() { __refuseIf(this.used, "using an iterator twice"); this.used = true; return this.source.$start(); }
  $size(started) { return this.source.$size(started); }
  $item(i) { return this.source.$key(i); }
}
class $Values extends $Keys { $item(i) { return this.source.$value(i); } }
class $Entries extends $Keys { $item(i) { return [this.source.$key(i), this.source.$value(i)]; } }

class $Keyed {
  $table = __table();
  get size() { return __length(__keys(this.$table)); }
  has(key) { return __slot(this.$table, key) >= 0; }
  keys() { return new $Keys(this); }
  values() { return new $Values(this); }
  entries() { return new $Entries(this); }
  forEach(f) { for (let i = 0, started = this.$start(); i < this.$size(started); i++) f(this.$value(i), this.$key(i), this); }
  $start() { this.$table = __inOrder(this.$table); return __deletions(this.$table); }
  $size(started) { __refuseIf(started !== __deletions(this.$table), "deleting from a Map or a Set in a loop over it"); return this.size; }
  $key(i) { return __at(__keys(this.$table), i); }
  delete(key) { const i = __slot(this.$table, key); this.$table = __remove(this.$table, i); return i >= 0; }
  clear() { this.$table = __cleared(this.$table); }
}

class Set extends $Keyed {
  constructor(items) { super(); if (items != null) for (const x of items) this.add(x); }
  add(key) { this.$table = __put(this.$table, key, true); return this; }
  $value(i) { return this.$key(i); }
  $item(i) { return this.$key(i); }
}

class Map extends $Keyed {
  constructor(entries) { super(); if (entries != null) for (const entry of entries) this.set(entry[0], entry[1]); }
  get(key) { const i = __slot(this.$table, key); return i < 0 ? undefined : this.$value(i); }
  set(key, value) { this.$table = __put(this.$table, key, value); return this; }
  $value(i) { return __at(__values(this.$table), i); }
  $item(i) { return [this.$key(i), this.$value(i)]; }
}

function $isIndex(key) {
  let i = 0;
  while (i < key.length && $digit(__code(key, i)) < 10) i++;
  return i > 0 && i === key.length && (i === 1 || key[0] !== "0") && (i < 10 || (i === 10 && key < "4294967295"));
}
// `f(key, value)` for each entry. Keys that are indices come first, in rising order.
function $listed(object, f) {
  const [keys, values, mayHaveIndices] = __entries(object);
  let all = __list(), indices = __list(), others = __list();
  for (let i = 0; i < __length(keys); i++) {
    if (mayHaveIndices && $isIndex(keys[i])) indices = __append(indices, i);
    else others = __append(others, i);
  }
  indices = __sort(indices, (a, b) => keys[a].length === keys[b].length ? keys[a] <= keys[b] : keys[a].length < keys[b].length);
  for (const i of __concat(indices, others)) all = __append(all, f(keys[i], values[i]));
  return __array(all);
}

class Object {
  static keys(object) { return $listed(object, (key) => key); }
  static values(object) { return $listed(object, (key, value) => value); }
  static entries(object) { return $listed(object, (key, value) => [key, value]); }
  static fromEntries(entries) { const object = {}; for (const entry of entries) object[entry[0]] = entry[1]; return object; }
  static assign(target, source, other, ...more) {
    return __length(more) > 0 ? __refuse("'Object.assign' with more than two sources") : __assign(__assign(target, source), other);
  }
  hasOwnProperty(key) { return __hasOwn(this, key); }
  $start() { __refuse("looping over an object that is not an array, a string, a Map or a Set"); }
}

class Error {
  name = "Error";
  constructor(message = "") { this.message = message; }
  toString() { return this.message === "" ? this.name : `${this.name}: ${this.message}`; }
}
class RangeError extends Error { name = "RangeError"; }
class TypeError extends Error { name = "TypeError"; }
class SyntaxError extends Error { name = "SyntaxError"; }
