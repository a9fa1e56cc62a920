"""SutraClassifier."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from sklearn.base import clone, is_classifier
from sklearn.datasets import load_digits
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

import sutra
from sutra.sklearn import SutraClassifier

SUPPORT = Path(__file__).parents[1] / "examples" / "support"
WORDS = [f"word {n}" for n in range(12)]
QUICK = {"embedding": "random", "dim": 32, "epochs": 30, "learning_rate": 0.05}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_default_on_the_real_model():
    train, test = (
        pd.read_csv(SUPPORT / "train.csv"),
        pd.read_csv(SUPPORT / "test.csv").query("intent != 'out of scope'"),
    )
    model = SutraClassifier(epochs=30).fit(train.text, train.intent)
    assert model.score(test[["text"]], test.intent) > 0.8
    model.save("m")
    assert sutra.load("m").map("route", test.text) == list(model.predict(test.text))
    assert json.loads(Path("m/training.json").read_text())["history"] == model.record_["history"]
    assert sutra.calibrate("m", "bar", "route", SUPPORT / "validation.csv", objective="balanced").rejected > 0.5


@pytest.mark.parametrize("labels", [range(-1, 11), [True, False] * 6, ["b  x", "B", "10", "9"] * 3, [2.0, 10.0] * 6])
def test_labels_come_back_as_they_were_given(labels):
    y = np.array(labels)
    model = pickle.loads(pickle.dumps(SutraClassifier(**QUICK).fit(WORDS, y)))
    assert list(model.classes_) == sorted(set(labels))
    np.testing.assert_array_equal(model.predict(WORDS), y, strict=True)
    chances = model.predict_proba(np.array(WORDS)[:, None])
    np.testing.assert_allclose(chances.sum(1), 1)
    np.testing.assert_array_equal(model.classes_[chances.argmax(1)], y)
    assert model.predict([]).shape == (0,)


def test_in_a_pipeline_and_a_search():
    texts, y = [word.upper() for word in WORDS[:4]] * 4, ["a", "b", "a", "b"] * 4
    pipeline = make_pipeline(FunctionTransformer(np.char.lower), SutraClassifier(**QUICK))
    assert is_classifier(pipeline)
    assert list(cross_val_score(pipeline, texts, y, cv=2, scoring="roc_auc")) == [1, 1]
    grid = {"sutraclassifier__epochs": np.array([1, 30])}
    search = GridSearchCV(pipeline, grid, cv=2, scoring="neg_log_loss", error_score="raise").fit(texts, y)
    assert search.best_params_ == {"sutraclassifier__epochs": 30}
    with pytest.raises(NotFittedError):
        clone(search.best_estimator_[-1]).predict(texts)


def test_on_embeddings():
    X, y = load_digits(return_X_y=True)
    model = make_pipeline(StandardScaler(), SutraClassifier(epochs=40, refit=False)).fit(X[:600], y[:600])
    assert model.score(X[600:900], y[600:900]) > 0.8


def test_the_users_source_with_several_columns():
    source = """
        const names = ["small", "large"];
        trainable number edge = 0;
        function list<number> judge(number width, number height) { return [edge, width - height]; }
    """
    X, y = pd.DataFrame({"height": [0, 1, 0, 1], "width": [1, 2, 5, 6]}), ["small", "small", "large", "large"]
    Path("p.su").write_text(source)
    for given in (source, "p.su"):
        model = SutraClassifier(given, "judge", epochs=60, learning_rate=0.2).fit(X, y)
        assert list(model.predict(X[["width", "height"]])) == list(model.predict(X.to_numpy())) == y


@pytest.mark.filterwarnings("error::sutra.SutraWarning")
def test_a_saved_folder_knows_the_columns_and_the_order_of_the_classes():
    frame = pd.DataFrame({"Topic": pd.array(range(12), "Int64"), "Message": WORDS})
    SutraClassifier(**QUICK).fit(frame.Message, frame.Topic).save("m")
    assert sutra.evaluate("m", "route", frame).accuracy == 1
    assert [int(scores.argmax()) for scores in sutra.load("m").map("scores", WORDS)] == list(range(12))


@pytest.mark.parametrize(
    "X", [pa.array(WORDS), pa.table({"body": WORDS}), pa.table({"id": WORDS[::-1], "text": WORDS})]
)
def test_arrow(X):
    assert list(SutraClassifier(**QUICK).fit(X, pa.array([0, 1] * 6)).predict(WORDS)) == [0, 1] * 6


@pytest.mark.parametrize(
    ("X", "y", "message"),
    [
        (
            pd.Series(["a", None], [7, 9], name="Body"),
            [0, 1],
            r"row 2 \(index 9\), column 'Body': the value is missing",
        ),
        (["a", "b"], [["x"], ["x", "y"]], "one class for each row"),
        (["a", None], [0, 1], "row 2 .*column 'text': the value is missing"),
        (["a", "b"], ["x", None], "row 2 .*column 'label': the value is missing"),
        (["a", "b"], [0.5, 1.7], "continuous"),
        (["a", "b"], [0, 0], "at least two classes"),
        (["a"], [0, 1], "inconsistent"),
        (pd.DataFrame({"a": ["x", "y"], "b": ["x", "y"]}), [0, 1], "X has 2 columns"),
    ],
)
def test_refusals(X, y, message):
    with pytest.raises((ValueError, sutra.DataError), match=message):
        SutraClassifier(**QUICK).fit(X, y)
