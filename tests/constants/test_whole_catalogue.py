"""What holds for every constant. A new entry of the catalogue meets these tests by itself."""

import numpy as np
import pytest
from catalogue_cases import as_columns, combinations, shuffled_cells, values_of, ways_to_call

import rsconstants as rs
from rsconstants.constants.catalogue import CATALOGUE
from rsconstants.store import lookup

WAYS = ways_to_call()
# The rules of docs/constants.md. Every constant that is not named has the first.
PER_SYSTEM = "n0 - 1", lambda k, n0: n0 - 1
POOLED = "k (n0 - 1)", lambda k, n0: k * (n0 - 1)
TWO_WAY = "(k - 1)(n0 - 1)", lambda k, n0: (k - 1) * (n0 - 1)
RULES = {"tukey": POOLED, "dunnett": POOLED, "paulson": POOLED, "multivariate-t": TWO_WAY}
ONLY_THROUGH = {"k": "alpha_k", "sd_ratio": "lam"}
"""In Paulson's tests, each of these only sets the default of another parameter."""


def function_of(name):
    return getattr(rs, CATALOGUE[name].function)


def without(cell, parameter):
    return {name: value for name, value in cell.items() if name != parameter}


@pytest.mark.parametrize("way", WAYS)
def test_a_shuffled_batch_of_mixed_parameters_equals_one_value_at_a_time(way):
    name, parameters, fixed = WAYS[way]
    cells = shuffled_cells(name, parameters)
    batch = rs.solve(name, **as_columns(cells), **fixed)
    assert set(batch.source) == {"computed"}
    lookup.forget()
    alone = [function_of(name)(**cell, **fixed) for cell in cells]
    # A constant of several numbers gives a row for each of them.
    assert np.transpose(batch.value) == pytest.approx(np.array(alone), rel=2e-12, abs=2e-12)


@pytest.mark.parametrize("name", [name for name in CATALOGUE if "n0" in CATALOGUE[name].parameters])
def test_n0_and_df_agree_by_the_documented_rule(name):
    words, df_of = RULES.get(name, PER_SYSTEM)
    assert CATALOGUE[name].freedom.text == words
    parameters = [one for one in WAYS[name][1] if one != "df"]
    for cell in combinations(name, parameters):
        by_n0 = function_of(name)(**cell, n0=4, alpha=0.03)
        assert by_n0 == function_of(name)(**cell, df=df_of(cell["k"], 4), alpha=0.03)


@pytest.mark.parametrize("name", [one for one in CATALOGUE if "dim" in CATALOGUE[one].parameters])
def test_dim_is_one_less_than_k(name):
    for cell in combinations(name, WAYS[name][1]):
        by_dim = function_of(name)(**without(cell, "k"), dim=cell["k"] - 1, alpha=0.03)
        assert by_dim == function_of(name)(**cell, alpha=0.03)


def has_a_pstar(name, parameters):
    """One of several bounds has none, and neither has a value whose level alpha_k overrules."""
    return not CATALOGUE[name].parts and "alpha_k" not in parameters


@pytest.mark.parametrize("way", [way for way in WAYS if has_a_pstar(*WAYS[way][:2])])
def test_achieved_pstar_inverts_the_constant(way):
    name, parameters, fixed = WAYS[way]
    cells = shuffled_cells(name, parameters)
    values = function_of(name)(**as_columns(cells), **fixed)
    # At df = inf, an eta is 0 for every P*, and c is 1.
    telling = (values > 0) & ((values != 1) | CATALOGUE[name].whole)
    cells = [cell for cell, kept in zip(cells, telling, strict=True) if kept]
    values = values[telling]
    given = as_columns(cells)
    pstars = 1 - np.array(given.pop("alpha"))
    achieved = rs.achieved_pstar(name, values, **given, **fixed)
    if CATALOGUE[name].whole:
        assert (achieved >= pstars).all()
        assert (rs.achieved_pstar(name, values - 1, **given, **fixed) < pstars).all()
    else:
        assert achieved == pytest.approx(pstars, rel=0, abs=1e-12)
    for cell, value, in_batch in list(zip(cells, values, achieved, strict=True))[:12]:
        alone = rs.achieved_pstar(name, value, **without(cell, "alpha"), **fixed)
        assert alone == pytest.approx(in_batch, rel=0, abs=2e-13)


@pytest.mark.parametrize("way", WAYS)
def test_every_parameter_can_change_the_value(way):
    name, parameters, fixed = WAYS[way]
    cells = combinations(name, parameters)

    def values_at(parameter, value):
        columns = as_columns([cell | {parameter: value} for cell in cells])
        return function_of(name)(**columns, **fixed, alpha=0.03)

    for parameter in parameters:
        if ONLY_THROUGH.get(parameter) in parameters:
            continue
        first, second = values_of(name, parameter)[:2]
        assert not np.array_equal(values_at(parameter, first), values_at(parameter, second)), (
            parameter
        )


@pytest.mark.parametrize("way", WAYS)
def test_the_explanation_is_whole(way):
    name, parameters, fixed = WAYS[way]
    cell = combinations(name, parameters)[-1] | fixed | {"alpha": 0.03}
    text = rs.table(name, explain=True, **cell)
    assert f"k = {cell.get('k', 3)}" in text and "How to use it" in text
    assert "None" not in text and "{" not in text
