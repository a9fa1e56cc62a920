(ns role-filler-record
  "A record with three fields, stored in one vector and read back by meaning.")

(def answers ["doctor" "lawyer" "chef" "France" "Japan" "Brazil"])

;; bind rotates a value by its role, and bundle adds the rotated values up.
(defn field [role value] (sutra/bind (sutra/embed role) (sutra/embed value)))

(defn person [who job home] (sutra/bundle (field "name" who) (field "job" job) (field "home" home)))

;; unbind undoes one rotation. None of the answers was stored: the lookup picks the nearest in meaning.
(defn read-field [role record]
  (-> (sutra/unbind (sutra/embed role) record)
      (sutra/argmax-index (sutra/embed-all answers))
      answers))

(defn main []
  (let [alice (person "Alice" "physician" "Tokyo")]
    (str "a " (read-field "job" alice) " in " (read-field "home" alice))))
