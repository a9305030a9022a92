"""A budget stops counted work, and only inside its context."""

import pytest

from sage_algpoly.engine.runtime.budget import OverBudget, budget, spend


def test_steps_add_up_and_a_refused_batch_costs_nothing():
    with budget(10):
        spend(6)
        with pytest.raises(OverBudget):
            spend(10**400)
        spend(4)
        with pytest.raises(OverBudget):
            spend(1)
    spend(10**400)
