import numpy as np

from refrac_models.prices.deck import fill_deck


def test_a_short_deck_repeats_its_last_year():
    filled = fill_deck(np.arange(14), np.arange(14.0), np.arange(28))
    assert filled.tolist() == [*range(14), *range(2, 14), 2, 3]


def test_a_late_start_a_gap_and_a_deck_of_under_a_year():
    assert fill_deck(np.array([2, 4]), np.array([3.0, 5.0]), np.arange(7)).tolist() == [3, 3, 3, 4, 5, 4, 4]
