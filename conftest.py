"""The names that every docstring example may use."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import settings
from scipy import stats

import stochfair as sf
from stochfair import checks, plots

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _example_names(doctest_namespace):
    doctest_namespace.update(
        np=np, sp=sp, stats=stats, sf=sf, checks=checks, plots=plots
    )
