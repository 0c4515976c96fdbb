"""Every public name has a docstring that describes its parameters, and whose examples run."""

import doctest
import inspect
import re
from functools import cached_property

import pytest
from in_process import build
from pydantic import BaseModel

import epimotif as em

NEED_AN_EXAMPLE = [
    "Network",
    "Network.from_adjacency",
    "Network.from_contacts",
    "Network.from_edges",
    "Network.from_networkx",
    "Network.from_scipy",
    "Theory",
    "big_v",
    "census",
    "configuration",
    "difference",
    "distribution",
    "global_clustering",
    "hyperstub",
    "load_network",
    "locales",
    "lookalike",
    "measure",
    "open_results",
    "percolation",
    "poisson",
    "read_network",
    "regular",
    "save_networks",
    "simulate",
    "solve",
    "spatial",
    "sweep",
    "tau_for_r0",
    "unclustered",
    "with_motifs",
    "write_network",
]


def is_ours(thing):
    return getattr(thing, "__module__", "").startswith("epimotif")


def public_members(cls):
    """The functions behind the methods and properties that this package gives a class, by name."""
    members = {}
    for parent in filter(is_ours, reversed(cls.__mro__)):
        for name, member in vars(parent).items():
            if name.startswith("_"):
                continue
            if isinstance(member, classmethod | staticmethod):
                members[name] = member.__func__
            elif isinstance(member, property):
                members[name] = member.fget
            elif isinstance(member, cached_property):
                members[name] = member.func
            elif inspect.isfunction(member):
                members[name] = member
    return members


def public_objects():
    """Every function, class, method and property that a user can reach from `em`, by name."""
    objects = {}
    for name in em.__all__:
        thing = getattr(em, name)
        if not inspect.isclass(thing):
            objects[name] = thing
            continue
        if issubclass(thing, Exception) and not is_ours(thing.__init__):
            continue
        objects[name] = thing
        for member_name, member in public_members(thing).items():
            objects[f"{name}.{member_name}"] = member
    return objects


def docstring(thing):
    """Its own docstring: `inspect.getdoc` would fall back on that of a parent class."""
    text = inspect.cleandoc(thing.__doc__ or "")
    if inspect.isclass(thing) and text.startswith(f"{thing.__name__}("):
        return ""  # a dataclass without a docstring is given its signature as one
    return text


def parameter_names(thing):
    """The parameters that a user may pass, written as in a docstring."""
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        return list(thing.model_fields)
    names = []
    for name, parameter in inspect.signature(thing).parameters.items():
        if name in ("self", "cls") or name.startswith("_"):
            continue
        if parameter.kind is parameter.VAR_KEYWORD:
            names.append(f"**{name}")
        elif parameter.kind is parameter.VAR_POSITIONAL:
            names.append(f"*{name}")
        else:
            names.append(name)
    return names


def described_parameters(text):
    """The name and the description of each entry in the Parameters section."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}$", text, flags=re.MULTILINE)
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    entries = re.findall(r"^(\S.*)((?:\n .*)*)", sections.get("Parameters", ""), re.MULTILINE)
    return [(name, description.strip()) for name, description in entries]


def has_examples(thing):
    return ">>>" in docstring(thing)


PUBLIC = public_objects()


@pytest.mark.parametrize("name", PUBLIC)
def test_every_parameter_is_described(name):
    text = docstring(PUBLIC[name])
    assert text, "has no docstring"

    expected = parameter_names(PUBLIC[name])
    entries = described_parameters(text)
    described = [parameter for parameter, _ in entries]
    assert len(described) == len(set(described)), "describes a parameter twice"
    if any(parameter.startswith("**") for parameter in expected):
        # It may also list the keywords that it accepts.
        assert set(described) >= set(expected)
        assert all(extra.isidentifier() for extra in set(described) - set(expected))
    else:
        assert set(described) == set(expected)
    assert [parameter for parameter, description in entries if not description] == []


@pytest.mark.parametrize("name", [name for name, thing in PUBLIC.items() if has_examples(thing)])
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if name == "open_results":
        build(tmp_path, "results/studies/tiny/outcomes.csv")
    examples = doctest.DocTestParser().get_doctest(docstring(PUBLIC[name]), {}, name, None, 0)
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE)
    report = []
    outcome = runner.run(examples, out=report.append)
    assert not outcome.failed, "".join(report)


@pytest.mark.parametrize("name", NEED_AN_EXAMPLE)
def test_the_main_names_have_an_example(name):
    assert name in PUBLIC
    assert has_examples(PUBLIC[name])
