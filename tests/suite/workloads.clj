(ns workloads
  (:require [clojure.string :as str]))

(defn ranked [xs] (sort-by #(quot % 10) xs))

(defn churn [xs]
  (let [places (reduce (fn [m [i x]] (if (contains? m x) (dissoc m x) (assoc m x i))) {} (map-indexed vector xs))]
    (reduce + (count places) (map #(mod (get places % 0) 100) xs))))

(defn tally [xs]
  (let [text (apply str (map #(str "w" % " ") xs))]
    (reduce + (map #(* % %) (vals (frequencies (str/split text #" ")))))))

(defn groups [xs]
  (reduce + (for [[_ group] (group-by #(mod % 3) (distinct xs))] (* (count group) (mod (first group) 10)))))

(defn sieve [xs]
  (let [n (count xs)]
    (loop [i 2, composite (vec (repeat n false)), found 0]
      (cond (>= i n) found
            (composite i) (recur (inc i) composite found)
            :else (recur (inc i) (reduce #(assoc %1 %2 true) composite (range (* 2 i) n i)) (inc found))))))

(defn table [xs]
  (let [fill (fn [best i x j]
               (assoc-in best [(inc i) j] (max ((best i) j) (+ ((best i) (dec j)) (mod x 1000)))))
        step (fn [best [i x]] (reduce #(fill %1 i x %2) best (range 1 5)))]
    (peek (peek (reduce step (vec (repeat (inc (count xs)) (vec (repeat 5 0)))) (map-indexed vector xs))))))

(defn search [xs]
  (let [edges (vec xs), n (count xs)]
    (loop [seen #{0}, level [0], depth 0, total 0]
      (if (empty? level)
        total
        (let [reached (distinct (for [node level, far [(edges node) (+ 1 (* 2 node)) (+ 2 (* 2 node))]] (mod far n)))
              fresh (filterv #(not (contains? seen %)) reached)]
          (recur (into seen fresh) fresh (inc depth) (+ total (* depth (count level)))))))))

(defn insert [node x]
  (cond (nil? node) {:key x :left nil :right nil}
        (< x (:key node)) (assoc node :left (insert (:left node) x))
        (> x (:key node)) (assoc node :right (insert (:right node) x))
        :else node))

(defn size [node] (if (nil? node) 0 (+ (size (:left node)) 1 (size (:right node)))))

(defn tree [xs] (size (reduce insert nil xs)))
