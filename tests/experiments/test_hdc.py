"""The comparisons with TorchHD run, and both sides learn. Nothing here asserts a time."""

import csv

import pytest

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # TorchHD's


@pytest.fixture(autouse=True)
def _peer():
    pytest.importorskip("torchhd")


def test_digits(tmp_path):
    from experiments.hdc import digits

    page = tmp_path / "page.md"
    page.write_text("<!-- digits -->\nstale\n<!-- /digits -->\n")
    shares = digits.main(["--seeds", "1", "--dim", "512", "--page", str(page)])
    assert min(shares["Sutra"] + shares["TorchHD"]) > 0.8
    assert "| Sutra | 512 |" in page.read_text() and "stale" not in page.read_text()


@pytest.mark.filterwarnings("ignore:The norm of a prototype")  # 75 intents have no message
def test_trigrams(tmp_path):
    from experiments.hdc import trigrams

    tables = {
        "train.csv": [("Where is my card?", "card"), ("What is the exchange rate?", "rate")],
        "test.csv": [("exchange rates", "rate"), ("my card is lost", "card")],
    }
    for name, rows in tables.items():
        with open(tmp_path / name, "w", newline="") as file:
            csv.writer(file).writerows([("text", "category"), *rows])
    shares = trigrams.main([str(tmp_path), "--seeds", "1", "--dim", "256", "--rounds", "1"])
    assert shares == {("Sutra", 256): [1], ("TorchHD", 256): [1]}


def test_factors():
    from experiments.hdc import factors

    shares = factors.main(["--seeds", "1", "--dim", "4096", "--trials", "4"])
    assert shares["Sutra"] == [1] and shares["TorchHD"][0] >= 0.5
