(defn mirror [t] (when t {:value (:value t) :left (mirror (:right t)) :right (mirror (:left t))}))
