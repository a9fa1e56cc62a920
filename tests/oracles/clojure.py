"""Clojure programs through `clojure`: one script loads each in turn, and prints the value of its `main` as JSON."""

import subprocess

from tests.oracles.dynamic import run_script

EXTENSION = "clj"
TOOLS = ("clojure",)

_SCRIPT = r"""
(require '[clojure.string :as string])

(defn json [x]
  (cond (nil? x) "null"
        (ratio? x) (throw (Exception. "Sutra refuses a ratio"))
        (or (number? x) (boolean? x)) (str x)
        (keyword? x) (json (name x))
        (or (string? x) (char? x)) (str "{\"text\": " (json (map int (str x))) "}")
        (map? x) (str "{\"map\": " (json (vec x)) "}")
        (set? x) (json (sort x))
        :else (str "[" (string/join "," (map json x)) "]")))

(doseq [path *command-line-args*]
  (let [space (binding [*ns* (create-ns (gensym))]
                (refer-clojure)
                (load-string (str (slurp path :encoding "UTF-8") "\n*ns*")))
        main (or (ns-resolve space 'main) (ns-resolve space '-main))]
    (println (try (json (main)) (catch Throwable _ "fails")))))
"""


def version():
    command = ["clojure", "-e", "(println (clojure-version))"]
    return "Clojure " + subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def run(sources):
    return run_script(["clojure"], "oracle.clj", _SCRIPT, sources, EXTENSION)
