import numpy as np
import pytest

from refrac_models.prices.grid import Grid, spread


@pytest.mark.parametrize("variance", [0.25, 0.3, 1.0, 3.0])
def test_spreading_keeps_the_mean_and_the_variance(variance):
    points, means = np.arange(-12.0, 13), np.array([0.0, 0.2, -1.5])
    chances = spread(points, means, variance)
    assert chances.min() >= 0
    assert chances @ points == pytest.approx(means, abs=1e-6)
    assert chances @ points**2 - means**2 == pytest.approx(variance, abs=1e-6)


def test_a_mean_beyond_the_grid_falls_on_its_edge():
    assert spread(np.arange(3.0), np.array([-9.0, 9.0]), 0.1).round(9).tolist() == [[1, 0, 0], [0, 0, 1]]


def test_a_grid_keeps_the_covariance_and_finds_its_own_nodes():
    covariance = np.array([[0.06, 0.03], [0.03, 0.04]])
    grid = Grid.covering(covariance, 13, 7)
    (chances,) = grid.chances(np.zeros((1, 2)), covariance)
    assert grid.states.T * chances @ grid.states == pytest.approx(covariance, rel=0.02)
    assert grid.nearest(grid.states + 0.001).tolist() == list(range(91))
