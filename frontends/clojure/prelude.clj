;; The part of Clojure's library that programs can call, over the primitives of the namespace prim.

;;; Kinds

(defn nil? [x] (prim/same x nil))
(defn some? [x] (prim/invert (nil? x)))
(defn not [x] (prim/invert (prim/truthy x)))
(defn boolean [x] (prim/truthy x))
(defn true? [x] (prim/same x true))
(defn false? [x] (prim/same x false))
(defn boolean? [x] (prim/is x "bool"))
(defn number? [x] (prim/is x "int float"))
(defn integer? [x] (prim/is x "int"))
(defn int? [x] (prim/is x "int"))
(defn float? [x] (prim/is x "float"))
(defn double? [x] (prim/is x "float"))
(defn string? [x] (prim/is x "text"))
(defn char? [x] (prim/is x "character"))
(defn keyword? [x] (and (prim/is x "atom") (some? x)))
(defn fn? [x] (prim/is x "function"))
(defn vector? [x] (prim/is x "list"))
(defn map? [x] (prim/is x "map"))
(defn set? [x] (prim/is x "set"))
(defn seq? [x] (prim/is x "seq endless"))
(defn sequential? [x] (prim/is x "list seq endless"))
(defn coll? [x] (prim/is x "list seq endless map set"))

;;; Numbers

(defn chained? [test a b more]
  (let [all (prim/concat [a b] (prim/items more))]
    (every? (fn [[x y]] (test x y)) (prim/pairs all (rest-of all 1)))))

(defn = ([a] true) ([a b] (prim/same a b)) ([a b & more] (chained? #(prim/same %1 %2) a b more)))
(defn not= ([a b] (not (= a b))) ([a b & more] (not (chained? #(= %1 %2) a b more))))
(defn == ([a] true) ([a b] (prim/number_eq a b)) ([a b & more] (chained? #(== %1 %2) a b more)))
(defn < ([a] true) ([a b] (prim/number_lt a b)) ([a b & more] (chained? #(< %1 %2) a b more)))
(defn <= ([a] true) ([a b] (prim/number_le a b)) ([a b & more] (chained? #(<= %1 %2) a b more)))
(defn > ([a] true) ([a b] (prim/number_gt a b)) ([a b & more] (chained? #(> %1 %2) a b more)))
(defn >= ([a] true) ([a b] (prim/number_ge a b)) ([a b & more] (chained? #(>= %1 %2) a b more)))
(defn compare [a b] (prim/order a b))

(defn folded [f initial items] (prim/fold (prim/items items) initial (fn [x state] (f state x))))
(defn + ([] 0) ([a] (* a 1)) ([a b] (prim/add a b)) ([a b & more] (folded #(+ %1 %2) (+ a b) more)))
(defn * ([] 1) ([a] (* a 1)) ([a b] (prim/mul a b)) ([a b & more] (folded #(* %1 %2) (* a b) more)))
(defn - ([a] (prim/negate a)) ([a b] (prim/sub a b)) ([a b & more] (folded #(- %1 %2) (- a b) more)))
(defn +' [& more] (folded #(+ %1 %2) 0 more))
(defn *' [& more] (folded #(* %1 %2) 1 more))

(defn /
  ([a] (/ 1 a))
  ([a b] (cond (not (and (int? a) (int? b))) (if (zero? b) (prim/refuse "dividing a float by zero") (prim/divide a b))
               (zero? (prim/rem a b)) (prim/quot a b)
               :else (prim/refuse "a ratio, which is what / gives for these integers,")))
  ([a b & more] (folded #(/ %1 %2) (/ a b) more)))

;; Clojure rounds a ratio to 16 digits, half to even, on its way to a double.
(defn rounded-ratio [a b]
  (if (and (int? a) (int? b) (not (zero? (prim/rem a b))))
    (loop [digits (abs (prim/quot a b)), left (abs (prim/rem a b)), scale 1.0]
      (if (and (pos? left) (< digits 1000000000000000))
        (recur (+ (* digits 10) (prim/quot (* left 10) (abs b))) (prim/rem (* left 10) b) (* scale 10))
        (let [rounded (if (> (+ (* 2 left) (prim/bit_and digits 1)) (abs b)) (inc digits) digits)]
          (if (and (< scale 2e22) (< rounded 10000000000000000) (= rounded (long (double rounded))))
            (prim/divide (if (= (neg? a) (neg? b)) rounded (- rounded)) scale)
            (prim/refuse "converting this ratio to a double")))))
    (/ a b)))

(defn quot [a b] (if (and (int? a) (int? b)) (prim/quot a b) (double (long (/ (double a) b)))))
(defn rem [a b] (if (and (int? a) (int? b)) (prim/rem a b) (- a (* (quot a b) b))))
(defn mod [a b]
  (if (and (int? a) (int? b))
    (prim/mod a b)
    (let [r (rem a b)] (if (or (zero? r) (= (pos? a) (pos? b))) r (+ r b)))))

(defn max ([a] a) ([a b] (if (or (> a b) (NaN? a)) a b)) ([a b & more] (folded #(max %1 %2) (max a b) more)))
(defn min ([a] a) ([a b] (if (or (< a b) (NaN? a)) a b)) ([a b & more] (folded #(min %1 %2) (min a b) more)))
(defn max-key [k x & more] (folded #(if (>= (k %2) (k %1)) %2 %1) x more))
(defn min-key [k x & more] (folded #(if (<= (k %2) (k %1)) %2 %1) x more))
(defn NaN? [x] (and (float? x) (not (== x x))))
(defn abs [x] (if (<= x 0) (- 0 x) (* x 1)))
(defn inc [x] (+ x 1))
(defn dec [x] (- x 1))
(defn zero? [x] (== x 0))
(defn pos? [x] (> x 0))
(defn neg? [x] (< x 0))
(defn pos-int? [x] (and (int? x) (pos? x)))
(defn even? [n] (zero? (prim/bit_and n 1)))
(defn odd? [n] (not (even? n)))
(defn double [x] (prim/float x))
(defn long [x] (if (char? x) (prim/code x) (prim/trunc x)))
(defn within [n low high] (if (and (<= low n) (<= n high)) n (prim/fail "the value is out of range")))
(defn int [x] (within (long x) Integer/MIN_VALUE Integer/MAX_VALUE))
(defn char [x] (prim/character (within (long x) 0 0xFFFF)))
(defn bit-and [a & more] (folded #(prim/bit_and %1 %2) a more))
(defn bit-or [a & more] (folded #(prim/bit_or %1 %2) a more))
(defn bit-xor [a & more] (folded #(prim/bit_xor %1 %2) a more))
(defn bit-not [a] (prim/bit_xor a -1))
(defn bit-shift-left [a n] (prim/wrapping_shift a n))
(defn bit-shift-right [a n] (prim/shift a (- (prim/bit_and n 63))))
(defn bit-test [a n] (odd? (bit-shift-right a n)))

(defn Math/abs [x] (abs x))
(defn Math/pow [x y] (prim/math_pow x y))
(defn Math/atan2 [y x] (prim/math_atan2 y x))
(defn Math/round [x] (let [down (prim/floor x)] (if (>= (- x down) 0.5) (inc down) down)))
(defn Math/sqrt [x] (prim/math_sqrt x))
(defn Math/exp [x] (prim/math_exp x))
(defn Math/log [x] (prim/math_log x))
(defn Math/log10 [x] (prim/math_log10 x))
(defn Math/sin [x] (prim/math_sin x))
(defn Math/cos [x] (prim/math_cos x))
(defn Math/tan [x] (prim/math_tan x))
(defn Math/asin [x] (prim/math_asin x))
(defn Math/acos [x] (prim/math_acos x))
(defn Math/atan [x] (prim/math_atan x))
(defn Math/sinh [x] (prim/math_sinh x))
(defn Math/cosh [x] (prim/math_cosh x))
(defn Math/tanh [x] (prim/math_tanh x))
(defn Math/floor [x] (prim/math_floor x))
(defn Math/ceil [x] (prim/math_ceil x))

;;; Functions

(defn identity [x] x)
(defn constantly [x] (fn [& _] x))
(defn memoize [f] f)
(defn apply
  ([f args] (prim/spread f (prim/items args)))
  ([f a args] (prim/spread f (prim/concat [a] (prim/items args))))
  ([f a b args] (prim/spread f (prim/concat [a b] (prim/items args))))
  ([f a b c args] (prim/spread f (prim/concat [a b c] (prim/items args)))))
(defn partial [f & given] (fn [& more] (apply f (prim/concat (prim/items given) (prim/items more)))))
(defn complement [f] (fn [& args] (not (apply f args))))
(defn fnil [f default] (fn [x & more] (apply f (if-some [x x] x default) more)))
(defn juxt [& fs] (fn [& args] (mapv #(apply % args) fs)))
(defn comp
  ([] identity)
  ([f] f)
  ([f g] (fn [& args] (f (apply g args))))
  ([f g h] (comp f (comp g h)))
  ([f g h i] (comp f (comp g h i))))

(defn call-data
  ([f x] (cond (vector? f) (nth f x) (keyword? f) (get x f) (prim/is f "map set") (get f x) :else (not-a-function)))
  ([f x default] (cond (keyword? f) (get x f default) (map? f) (get f x default) :else (not-a-function))))
(defn not-a-function [] (prim/fail "the value that is called is not a function"))

;;; Endless sequences: a state, and a function from one state to the next item and the next state

(defn endless [state pull] (prim/wrap [state pull] "endless"))
(defn endless? [x] (prim/is x "endless"))
(defn parts [xs] (prim/unwrap xs "endless"))
(defn iterate [f x] (endless [false x] (fn [[started x]] (let [y (if started (f x) x)] [y [true y]]))))
(defn cycle [xs] (let [v (vec xs)] (endless 0 (fn [i] [(prim/at v i) (rem (inc i) (count v))]))))

(defn pull-while [xs more?]
  (prim/lazy #(let [[state pull] (parts xs)]
                (loop [state state, done []]
                  (if (more? (count done))
                    (let [[x state] (pull state)] (recur state (conj done x)))
                    done)))))

(defn endless-take-while [pred xs]
  (prim/lazy #(let [[state pull] (parts xs)]
                (loop [state state, done []]
                  (let [[x state] (pull state)] (if (pred x) (recur state (conj done x)) done))))))

(defn endless-map [f xs]
  (let [[state pull] (parts xs)] (endless state #(let [[x state] (pull %)] [(f x) state]))))

(defn endless-filter [pred xs]
  (let [[state pull] (parts xs)]
    (endless state (fn [state] (let [[x state] (pull state)] (if (pred x) [x state] (recur state)))))))

(defn endless-drop [skip? xs]
  (let [[state pull] (parts xs)]
    (endless [true 0 state] (fn [[dropping i state]]
                              (loop [i i, state state]
                                (let [[x state] (pull state)]
                                  (if (and dropping (skip? i x)) (recur (inc i) state) [x [false i state]])))))))

;;; Collections

(defn as-seq [v] (prim/wrap v "seq"))
(defn rest-of [v n] (prim/slice v n (prim/length v)))
(defn vec [xs] (prim/items xs))
(defn vector [& xs] (vec xs))
(defn list [& xs] (as-seq (vec xs)))
(defn seq [xs] (if (endless? xs) xs (prim/sequence (vec xs))))
(defn doall [xs] xs)
;; One kind at a time: the items of a value that may be a vector or a map would have to be converted to one type.
(defn count [xs] (prim/dispatch xs #(prim/length (prim/members %))))
(defn empty? [xs] (and (not (endless? xs)) (zero? (count xs))))
(defn not-empty [xs] (when-not (empty? xs) xs))
(defn empty [xs] (cond (vector? xs) [] (map? xs) {} (set? xs) #{} (seq? xs) ()))

(defn set [xs] (prim/set_of (prim/distinct (prim/members xs) identity)))
(defn without-duplicates [m size] (if (= (count m) size) m (prim/fail "the map has a key twice")))
(defn hash-set [& xs] (set xs))
(defn member? [s x] (prim/set_has s x))
(defn disj [s x] (prim/set_delete s x))
(defn with-members [s xs] (prim/fold (prim/members xs) s (fn [x s] (prim/set_put s x))))
(defn as-set [xs] (if (set? xs) (prim/expect xs "set") (set xs)))
(defn clojure.set/union
  ([] #{})
  ([s & sets] (folded #(let [[a b] (if (< (count %1) (count %2)) [(as-set %2) %1] [%1 (as-set %2)])] (with-members a b)) (as-set s) sets)))
(defn clojure.set/intersection [a b] (prim/set_of (prim/filter (prim/members a) #(contains? b %))))
(defn clojure.set/difference [a b] (prim/set_of (prim/filter (prim/members a) #(not (contains? b %)))))
(defn clojure.set/subset? [a b] (every? #(contains? b %) a))

(defn conj
  ([] [])
  ([xs] xs)
  ([xs x] (cond (vector? xs) (prim/concat xs [x])
                (set? xs) (prim/set_put xs x)
                (map? xs) (if (vector? x) (prim/put xs (key x) (val x)) (folded #(prim/put %1 (key %2) (val %2)) xs x))
                :else (cons x (when (some? xs) (prim/unwrap xs "seq")))))
  ([xs x & more] (folded #(conj %1 %2) (conj xs x) more)))
(defn cons [x xs] (as-seq (prim/concat [x] (vec xs))))
(defn into
  ([to from] (cond (vector? to) (prim/concat to (vec from))
                   (set? to) (with-members to from)
                   :else (folded #(conj %1 %2) to from)))
  ([to stages from] (reduce (stages #(conj %1 %2)) to from)))

(defn index? [v i] (and (int? i) (<= 0 i) (< i (prim/length v))))
(defn indexed [xs] (if (prim/is xs "map set") (prim/fail "a map or a set has no nth item") (vec xs)))
(defn nth
  ([xs i] (if (endless? xs) (first (drop (within i 0 Long/MAX_VALUE) xs)) (when (some? xs) (prim/at (indexed xs) (long i)))))
  ([xs i default] (if (endless? xs) (nth xs i) (finite-nth xs (long i) default))))
(defn finite-nth [xs i default] (let [v (indexed xs)] (if (index? v i) (prim/at v i) default)))
(defn item [v i] (when (index? v i) (prim/at v i)))
(defn first [xs] (if (endless? xs) (prim/at (vec (pull-while xs zero?)) 0) (item (vec xs) 0)))
(defn second [xs] (first (rest xs)))
(defn ffirst [xs] (first (first xs)))
(defn last [xs] (let [v (vec xs)] (item v (dec (count v)))))
(defn rest [xs] (drop 1 xs))
(defn next [xs] (nthnext xs 1))
(defn nthnext [xs n] (seq (drop n xs)))
(defn butlast [xs] (seq (drop-last xs)))
(defn peek [xs] (if (vector? xs) (last xs) (first xs)))
(defn pop [xs]
  (cond (nil? xs) nil
        (empty? xs) (prim/fail "there is nothing to pop")
        (vector? xs) (prim/slice xs 0 (dec (count xs)))
        :else (rest xs)))
(defn part [v size start end] (prim/slice v (within start 0 end) (within end 0 size)))
(defn subvec ([v start] (subvec v start (count v))) ([v start end] (part v (prim/length v) start end)))

(defn get
  ([m k] (get m k nil))
  ([m k default] (cond (map? m) (prim/get m k default)
                       (set? m) (if (member? m k) k default)
                       (vector? m) (if (index? m k) (prim/at m k) default)
                       (string? m) (let [v (vec (prim/expect m "text"))] (if (index? v k) (prim/at v k) default))
                       :else default)))
(defn contains? [m k]
  (cond (nil? m) false (set? m) (member? m k) (prim/is m "list text") (and (int? k) (<= 0 k) (< k (count m)))
        :else (prim/has m k)))
(defn assoc
  ([m k v] (cond (not (vector? m)) (prim/put (if-some [m m] m {}) k v)
                 (= k (prim/length m)) (prim/concat m [v])
                 :else (prim/replace_at m k v)))
  ([m k v k2 v2] (assoc (assoc m k v) k2 v2))
  ([m k v k2 v2 k3 v3] (assoc (assoc m k v k2 v2) k3 v3))
  ([m k v k2 v2 k3 v3 k4 v4] (assoc (assoc m k v k2 v2 k3 v3) k4 v4)))
(defn dissoc [m & ks] (when (some? m) (folded #(prim/delete %1 %2) m ks)))
(defn update [m k f & args]
  (if (map? m) (prim/update m k #(apply f nil args) #(apply f % args))
      (let [old (get m k)] (assoc (prim/vacated m k) k (apply f old args)))))
(defn get-in
  ([m ks] (folded #(get %1 %2) m ks))
  ([m ks default] (if (empty? ks) m (get (get-in m (drop-last ks)) (last ks) default))))
(defn assoc-in [m ks v] (update-in m ks (fn [_] v)))
(defn update-in [m ks f & args]
  (let [[a b c d] ks, g #(apply f % args)]
    (case (count ks)
      1 (update m a g)
      2 (update m a update b g)
      3 (update m a update b update c g)
      4 (update m a update b update c update d g)
      (prim/refuse "a path of more than four keys"))))
(defn key [entry] (prim/at entry 0))
(defn val [entry] (prim/at entry 1))
(defn keys [m] (seq (mapv key m)))
(defn vals [m] (seq (mapv val m)))
(defn find [m k] (when (contains? m k) [k (get m k)]))
(defn select-keys [m ks] (folded #(if (contains? m %2) (assoc %1 %2 (get m %2)) %1) {} ks))
(defn zipmap [ks vs] (into {} (map vector ks vs)))
(defn merge [& ms] (apply merge-with (fn [_ new] new) ms))
(defn merge-with [f & ms]
  (let [add (fn [m [k v]] (prim/update m k (fn [] v) #(f % v)))]
    (folded #(if (nil? %1) %2 (folded add (prim/without_nil %1) %2)) nil ms)))
(defn update-vals [m f] (folded (fn [done [k v]] (assoc done k (f v))) {} m))
(defn update-keys [m f] (folded (fn [done [k v]] (assoc done (f k) v)) {} m))
(defn frequencies [xs] (folded #(prim/update %1 %2 (fn [] 1) inc) {} xs))
(defn group-by [f xs] (folded (fn [groups x] (prim/update groups (f x) (fn [] [x]) #(conj % x))) {} xs))
(defn as-map [x]
  (cond (not (seq? x)) x
        (= (count x) 1) (first x)
        :else (folded (fn [m i] (assoc m (nth x i) (nth x (inc i)))) {} (range 0 (count x) 2))))

;;; Sequences

(defn range
  ([] (iterate inc 0))
  ([end] (range 0 end 1))
  ([start end] (range start end 1))
  ([start end step]
   (cond (zero? step) (prim/refuse "a range with a step of zero")
         (and (int? start) (int? end) (int? step))
         (as-seq (prim/progression start (max 0 (- (prim/floor_div (- start end) step))) step))
         :else (endless-take-while #(if (pos? step) (< % end) (> % end)) (iterate #(+ % step) start)))))
(defn repeat ([x] (iterate identity x)) ([n x] (as-seq (prim/repeat x n))))

(defn zipped [a b]
  (cond (endless? a) (prim/pairs (vec (take (count b) a)) (vec b))
        (endless? b) (prim/pairs (vec a) (vec (take (count a) b)))
        :else (prim/pairs (vec a) (vec b))))
(defn mapv
  ([f xs] (prim/map (vec xs) f))
  ([f a b] (prim/map (zipped a b) (fn [[x y]] (f x y))))
  ([f a b & more]
   (let [all (prim/map (prim/concat [a b] (vec more)) vec)]
     (prim/map (vec (range (apply min (mapv count all)))) (fn [i] (apply f (mapv #(prim/at % i) all)))))))
(defn map
  ([f] (fn [step] (fn [state x] (step state (f x)))))
  ([f xs] (if (endless? xs) (endless-map f xs) (prim/lazy #(mapv f xs))))
  ([f a & more] (prim/lazy #(apply mapv f a more))))
(defn map-indexed [f xs] (prim/lazy #(mapv f (range (count xs)) xs)))
(defn mapcat ([f xs] (prim/lazy #(prim/flat_map (vec xs) (fn [x] (vec (f x)))))) ([f a b] (mapcat identity (map f a b))))
(defn concat [& parts] (as-seq (prim/flat_map (vec parts) vec)))
(defn filterv [pred xs] (prim/filter (vec xs) pred))
(defn filter
  ([pred] (fn [step] (fn [state x] (if (pred x) (step state x) state))))
  ([pred xs] (if (endless? xs) (endless-filter pred xs) (prim/lazy #(filterv pred xs)))))
(defn remove ([pred] (filter #(not (pred %)))) ([pred xs] (filter #(not (pred %)) xs)))
(defn transduce ([stages f xs] (transduce stages f (f) xs)) ([stages f initial xs] (f (reduce (stages f) initial xs))))
(defn keep [f xs] (mapcat #(if-some [y (f %)] [y] []) xs))
(defn keep-indexed [f xs] (keep identity (map-indexed f xs)))
(defn flatten [xs] (as-seq (if (sequential? xs) (leaves xs) [])))
(defn leaves [xs] (prim/flat_map (vec xs) (fn [x] (prim/dispatch x #(if (sequential? %) (leaves %) [%])))))

(defn reduced [x] (prim/wrap x "reduced"))
(defn reduced? [x] (prim/is x "reduced"))
(defn reduce
  ([f xs] (let [v (vec xs)] (if (empty? v) (f) (reduce f (prim/at v 0) (rest-of v 1)))))
  ([f initial xs] (prim/reduce (vec xs) initial f)))
(defn reduce-kv [f initial m]
  (reduce (fn [state [k v]] (f state k v)) initial (if (vector? m) (zipped (range) m) m)))
(defn reductions
  ([f xs] (let [v (vec xs)] (if (empty? v) (list (f)) (reductions f (prim/at v 0) (rest-of v 1)))))
  ([f initial xs]
   (let [step (fn [done x] (let [y (f (prim/at done (dec (count done))) x)]
                             (if (reduced? y) (prim/refuse "'reduced' in reductions") (conj done y))))]
     (prim/lazy #(folded step [initial] xs)))))

(defn every? [pred xs] (let [v (prim/members xs)] (= (prim/position v #(not (pred %))) (count v))))
(defn not-any? [pred xs] (every? #(not (pred %)) xs))
(defn not-every? [pred xs] (not (every? pred xs)))
(defn some [pred xs]
  (if (endless? xs)
    (pred (first (filter pred xs)))
    (let [v (vec xs), i (prim/position v pred)] (when (< i (count v)) (pred (prim/at v i))))))

(defn take [n xs] (if (endless? xs) (pull-while xs #(< % n)) (as-seq (prim/slice (vec xs) 0 (prim/ceil n)))))
(defn drop [n xs] (if (endless? xs) (endless-drop (fn [i _] (< i n)) xs) (as-seq (rest-of (vec xs) (prim/ceil n)))))
(defn take-last [n xs] (seq (drop (- (count xs) n) xs)))
(defn drop-last ([xs] (drop-last 1 xs)) ([n xs] (take (- (count xs) n) xs)))
(defn take-nth [n xs] (let [v (vec xs)] (map #(prim/at v %) (range 0 (count v) (within n 1 Long/MAX_VALUE)))))
(defn passing [pred v] (prim/position v #(not (pred %))))
(defn take-while [pred xs]
  (if (endless? xs) (endless-take-while pred xs) (prim/lazy #(let [v (vec xs)] (prim/slice v 0 (passing pred v))))))
(defn drop-while [pred xs]
  (if (endless? xs) (endless-drop #(pred %2) xs) (prim/lazy #(let [v (vec xs)] (rest-of v (passing pred v))))))
(defn split-at [n xs] [(take n xs) (drop n xs)])
(defn split-with [pred xs] [(take-while pred xs) (drop-while pred xs)])
(defn reverse [xs] (as-seq (prim/reverse (vec xs))))
(defn distinct [xs] (as-seq (prim/distinct (vec xs) identity)))
(defn dedupe [xs] (map first (partition-by identity xs)))
(defn interleave [a b] (mapcat identity (zipped a b)))
(defn interpose [separator xs] (rest (mapcat (fn [x] [separator x]) xs)))

(defn windows [v n step end] (map #(as-seq (prim/slice v % (+ % n))) (range 0 end (within step 1 Long/MAX_VALUE))))
(defn partition ([n xs] (partition n n xs)) ([n step xs] (windows (vec xs) n step (min (count xs) (inc (- (count xs) n))))))
(defn partition-all ([n xs] (partition-all n n xs)) ([n step xs] (windows (vec xs) n step (count xs))))
(defn partition-by [f xs]
  (let [v (vec xs), marks (vec (map f v))
        starts (filterv #(or (zero? %) (not= (prim/at marks %) (prim/at marks (dec %)))) (range (count v)))]
    (map #(as-seq (prim/slice v %1 %2)) starts (conj (rest-of starts 1) (count v)))))

(defn in-order? [order a b] (let [after (order b a)] (if (boolean? after) (not after) (>= (long after) 0))))
(defn sort
  ([xs] (as-seq (prim/sort (vec xs) #(<= (compare %1 %2) 0))))
  ([order xs] (as-seq (prim/sort_checked (vec xs) #(in-order? order %1 %2)))))
(defn sort-by
  ([f xs] (as-seq (prim/sort (vec xs) #(<= (compare (f %1) (f %2)) 0))))
  ([f order xs] (sort #(order (f %1) (f %2)) xs)))

;;; Text

(defn text [x]
  (cond (string? x) (prim/expect x "text")
        (nil? x) ""
        (int? x) (prim/int_text x)
        (float? x) (prim/float_text x)
        (char? x) (prim/of_codes [(prim/code x)])
        (prim/is x "atom bool") (prim/atom_text x)
        :else (prim/refuse "writing out a collection or a function")))
(defn str [& xs] (prim/join (mapv text xs) ""))
(defn format-s [x] (if (nil? x) "null" (text x)))
(defn format-d [n] (prim/int_text n))
(defn format-width [s flag width]
  (let [padding (clojure.string/join (repeat (- width (count s)) (if (= flag "0") "0" " ")))]
    (cond (= flag "-") (str s padding)
          (and (= flag "0") (prim/occurs_at s "-" 0)) (str "-" padding (subs s 1))
          :else (str padding s))))

;; Java rounds the shortest decimal of x, half up. That is a half exactly where it reads back as x.
(defn format-float [x places]
  (let [size (abs (prim/expect x "float")), scale (prim/power 10 places), down (prim/floor (* size scale))
        digits (if (>= size (prim/divide (+ down 0.5) scale)) (inc down) down)]
    (if (< digits 100000000000000)
      (str (when (neg? (prim/divide 1 x)) "-") (quot digits scale) "." (subs (text (+ scale (rem digits scale))) 1))
      (prim/refuse "formatting a float with more than 14 digits"))))
(defn name [x] (if (keyword? x) (subs (text x) 1) (prim/expect x "text")))
(defn subs ([s start] (subs s start (count s))) ([s start end] (part s (prim/text_size s) start end)))
(defn .length [s] (prim/text_size s))
(defn .toUpperCase [s] (prim/upper s))
(defn Long/parseLong [s] (prim/to_int s))
(defn Integer/parseInt [s] (int (prim/to_int s)))
(defn ascii [c] (if (< (long c) 128) (long c) (prim/refuse "classifying a character that is not ASCII")))
(defn Character/isDigit [c] (<= 48 (ascii c) 57))
(defn Character/isUpperCase [c] (<= 65 (ascii c) 90))
(defn Character/isLowerCase [c] (<= 97 (ascii c) 122))
(defn Character/isLetter [c] (or (Character/isUpperCase c) (Character/isLowerCase c)))
(defn Character/isWhitespace [c] (or (<= 9 (ascii c) 13) (<= 28 (ascii c) 32)))
(defn Character/getNumericValue [c] (Character/digit c 36))
(defn Character/digit [c radix]
  (let [n (cond (Character/isDigit c) (- (long c) 48) (Character/isLetter c) (- (bit-or (long c) 32) 87) :else -1)]
    (if (< n radix) n -1)))

(defn Character/isAlphabetic [c] (Character/isLetter c))
(defn Character/isLetterOrDigit [c] (or (Character/isLetter c) (Character/isDigit c)))
(defn Character/toUpperCase [c] (shifted c (if (Character/isLowerCase c) -32 0)))
(defn Character/toLowerCase [c] (shifted c (if (Character/isUpperCase c) 32 0)))
(defn shifted [c by] (if (char? c) (char (+ (long c) by)) (+ c by)))

(defn re-pattern [s] (if (prim/is s "regex") s (prim/regex s "JAVA" "")))
(defn matched [re s bounds] (let [all (prim/regex_groups re s bounds nil)] (if (= (prim/length all) 1) (prim/at all 0) all)))
(defn first-match [re s anchor]
  (let [bounds (prim/regex_first re s 0 anchor)] (when (>= (prim/at bounds 0) 0) (matched re s bounds))))
(defn re-find [re s] (first-match re s "anywhere"))
(defn re-matches [re s] (first-match re s "whole"))
(defn re-seq [re s] (seq (mapv #(matched re s %) (prim/regex_every re s -1))))
(defn replaced [s re new most]
  (if (string? new)
    (prim/regex_substitute re s (prim/regex_every re s most) new)
    (prim/regex_replace s (prim/regex_every re s most) #(new (matched re s %)))))
(defn clojure.string/split ([s re] (prim/regex_split re s 0)) ([s re limit] (prim/regex_split re s limit)))
(defn clojure.string/split-lines [s] (clojure.string/split s #"\r?\n"))
(defn clojure.string/replace [s old new]
  (if (prim/is old "regex") (replaced s old new -1) (prim/join (prim/split s (text old)) (text new))))
(defn clojure.string/replace-first [s old new]
  (if (prim/is old "regex")
    (replaced s old new 1)
    (let [i (prim/find s (text old))] (if (neg? i) s (str (subs s 0 i) new (subs s (+ i (count (text old)))))))))
(defn clojure.string/join ([xs] (clojure.string/join "" xs)) ([separator xs] (prim/join (mapv text xs) (text separator))))
(defn clojure.string/upper-case [s] (prim/upper (text s)))
(defn clojure.string/lower-case [s] (prim/lower (text s)))
(defn clojure.string/capitalize [s] (str (prim/upper (prim/slice s 0 1)) (prim/lower (prim/slice s 1 (count s)))))
(defn clojure.string/reverse [s] (prim/of_codes (prim/reverse (prim/codes s))))
(defn clojure.string/includes? [s part] (>= (prim/find s part) 0))
(defn clojure.string/index-of [s part] (let [i (prim/find s (text part))] (when (>= i 0) i)))
(defn clojure.string/starts-with? [s part] (prim/occurs_at s part 0))
(defn clojure.string/ends-with? [s part] (prim/occurs_at s part (- (count s) (count part))))
(defn clojure.string/blank? [s] (every? Character/isWhitespace s))
(defn clojure.string/trim [s]
  (prim/slice s (passing Character/isWhitespace (vec s)) (- (count s) (passing Character/isWhitespace (vec (reverse s))))))

;;; Exceptions: the names of a class and of those above it, a message, and data

(defn exception [classes message data] (prim/wrap [(str " " classes " Exception Throwable ") message data] "exception"))
(defn ex-info [message data] (exception "ExceptionInfo RuntimeException" message data))
(defn Exception. [message] (exception "" message nil))
(defn RuntimeException. [message] (exception "RuntimeException" message nil))
(defn IllegalArgumentException. [message] (exception "IllegalArgumentException RuntimeException" message nil))
(defn IllegalStateException. [message] (exception "IllegalStateException RuntimeException" message nil))
(defn ArithmeticException. [message] (exception "ArithmeticException RuntimeException" message nil))
(defn about [e i] (prim/at (prim/unwrap e "exception") i))
(defn ex-message [e] (if (keyword? (about e 1)) (prim/refuse "the message of a division by zero") (about e 1)))
(defn .getMessage [e] (ex-message e))
(defn ex-data [e] (about e 2))
(defn throw [e] (prim/throw :thrown (prim/expect e "exception") (text (about e 1))))
(defn extends? [e class] (>= (prim/find (about e 0) (prim/text_concat " " (prim/text_concat class " "))) 0))
(defn caught [e]
  (if (prim/is e "exception")
    (prim/expect e "exception")
    (prim/wrap [" ArithmeticException RuntimeException Exception Throwable " :unknown nil] "exception")))
