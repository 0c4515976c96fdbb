"""The ways in which `read_network` takes its options."""

import inspect

import pytest

import epimotif as em
from epimotif.io.readers.options import ReadOptions


@pytest.fixture
def visits(tmp_path):
    path = tmp_path / "visits.csv"
    path.write_text("source,target\nAnn,Bo\nAnn,Bo\nBo,Cy\n")
    return path


def test_the_signature_has_the_options_and_defaults_of_read_options():
    parameters = inspect.signature(em.read_network).parameters
    assert list(parameters) == list(ReadOptions.model_fields)
    for name, field in ReadOptions.model_fields.items():
        default = inspect.Parameter.empty if field.is_required() else field.default
        assert repr(parameters[name].default) == repr(default), name  # False is not 0


def test_giving_the_defaults_changes_nothing(visits):
    fields = ReadOptions.model_fields
    defaults = {name: field.default for name, field in fields.items() if name != "path"}
    assert ReadOptions(path=visits, **defaults) == ReadOptions(path=visits)
    assert em.read_network(path=visits, **defaults).notes == em.read_network(visits).notes


def test_names_may_be_in_capitals_and_values_may_be_text(visits):
    network = em.read_network(visits, WEIGHTED="true", Min_Contacts="2")
    assert network.weights.tolist() == [2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"wieghted": True}, r"^wieghted: unknown key 'wieghted' \(did you mean 'weighted'\?\)"),
        ({"weighted": False, "WEIGHTED": True}, "gives one key twice"),
        ({"min_contacts": None}, "^min_contacts: should be a valid integer"),
        ({"time_unit": "s"}, "^time_unit: is allowed only with timed"),
    ],
)
def test_a_faulty_option_is_an_input_error(visits, options, message):
    with pytest.raises(em.InputError, match=message):
        em.read_network(visits, **options)
