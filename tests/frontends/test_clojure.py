"""What the Clojure fixtures cannot show: entries, host values, batches and refusals."""

import pytest

import sutra


def compiled(source):
    return sutra.compile_source(source, language="clj")


@pytest.fixture(scope="module")
def library():
    return compiled("""
        (ns shop (:require [clojure.test :refer :all]))
        (defn cheapest ([prices] (cheapest prices 0)) ([prices floor] (first (sort (filter #(> % floor) prices)))))
        (defn label [{:keys [name] :as item}] (assoc item :size (count name) :state :new))
        (defn swap [[a b]] [b a])
        (deftest cheap (is (= 1 (cheapest [1]))))
    """)


def test_each_row_of_a_batch_keeps_its_own_kind(library):
    assert library.map("cheapest", [[3, 2], [-1], []]) == [2, None, None]
    assert library.call("cheapest/2", [3, 2], 2) == 3


def test_a_dict_is_a_map_and_a_tuple_is_a_vector(library):
    assert library.call("label", {"name": "pen"}) == {"name": "pen", "size": 3, "state": "new"}
    assert library.call("swap", (1, "a")) == ("a", 1)
    with pytest.raises(sutra.RunError, match="which Java counts as two"):
        library.call("label", {"name": "\U0001f58a"})


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('(defn main []\n (println "a"))', "'println' is not supported: .* no I/O"),
        ("(defn main [] (future 1))", "no threads"),
        ("(defn main [] (atom 1))", "no mutable state"),
        ("(defn main [] (lazy-seq [1]))", "it is lazy"),
        ("(defn main [] (count (range)))", "endless lazy sequence is not supported"),
        ("(defn main [] (try (map #(quot 1 %) [0]) (catch Exception e 1)))", "inside a lazy sequence"),
        ("(defn main [] (/ 1 3))", "a ratio, .* is not supported"),
        ("(defn main [] (other/f 1))", "not defined in this file"),
        ("(defmacro twice [x] x)\n(defn main [] (twice 1))", "the macro 'twice' is not supported"),
        ("(def a 1) (def a 2) (defn main [] a)", "defined twice"),
        ("(defn main [& args] inc)", "returning a function"),
        ("(defn main [] 'a)", "a symbol as a value"),
        ("(defn main [] (+ 1 2)", "syntax error"),
    ],
)
def test_refusal(source, message):
    with pytest.raises((sutra.CompileError, sutra.RunError), match=message) as refusal:
        compiled(source).call("main")
    assert refusal.value.location.line == source.count("\n") + 1
