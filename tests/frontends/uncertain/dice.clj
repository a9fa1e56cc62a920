(defn die [lean] (inc (sutra/draw [lean 0 0 0 0 0])))

(defn high []
  (let [a (die 0)]
    (sutra/observe (>= (+ a (die 0)) 10))
    a))

(defn weather [] (if (sutra/flip 0.2) (sutra/draw (repeat 2 0) [:rain :snow]) :sun))

(defn adds [digits]
  (let [step (fn [carry digit]
               (let [column (+ (die 0) (die 0) -2 carry)]
                 (sutra/observe (= (mod column 6) digit))
                 (quot column 6)))]
    (sutra/observe (= 1 (reduce step 0 digits)))))

(defn seven [lean] (sutra/chance #(= 7 (+ (die lean) (die lean)))))

(defn answers [lean digits]
  [(seven lean) (sutra/expected high) (sutra/log-evidence #(adds digits))
   (sutra/chances weather [:sun :rain]) (sutra/likeliest (fn [] [(die lean) "pips"])) (sutra/best-case weather)])
