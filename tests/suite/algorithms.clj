(ns algorithms)

(defn euclid [a b] (if (zero? b) a (recur b (rem a b))))

(defn fib [n] (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(defn ackermann [m n]
  (cond (zero? m) (inc n)
        (zero? n) (recur (dec m) 1)
        :else (recur (dec m) (ackermann m (dec n)))))

(defn collatz [n]
  (count (take-while #(not= % 1) (iterate #(if (even? %) (quot % 2) (inc (* 3 %))) n))))

(defn prime [n]
  (and (> n 1) (not-any? #(zero? (rem n %)) (range 2 (inc (long (Math/sqrt n)))))))

(defn powmod [base exponent modulus]
  (loop [base base, exponent exponent, result 1]
    (if (zero? exponent)
      result
      (recur (mod (* base base) modulus) (quot exponent 2) (if (odd? exponent) (mod (* result base) modulus) result)))))

(defn digitsum [n] (reduce + (map #(Character/digit % 10) (str n))))

(defn kadane [xs] (apply max (reductions #(max %2 (+ %1 %2)) xs)))

(defn bisect [xs wanted]
  (loop [low 0, high (dec (count xs))]
    (if (> low high)
      -1
      (let [middle (quot (+ low high) 2), x (nth xs middle)]
        (cond (= x wanted) middle
              (< x wanted) (recur (inc middle) high)
              :else (recur low (dec middle)))))))

(defn- merge-sorted [left right]
  (loop [[x & xs :as left] left, [y & ys :as right] right, merged []]
    (cond (empty? left) (into merged right)
          (empty? right) (into merged left)
          (<= x y) (recur xs right (conj merged x))
          :else (recur left ys (conj merged y)))))

(defn mergesort [xs]
  (if (< (count xs) 2)
    xs
    (let [[left right] (split-at (quot (count xs) 2) xs)]
      (merge-sorted (mergesort left) (mergesort right)))))
