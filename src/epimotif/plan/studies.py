"""The studies that a run's config selects, each read and checked once."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from epimotif.base.errors import InputError, naming
from epimotif.base.validation import lower_keys, parse, unknown
from epimotif.io.readers.options import ReadOptions
from epimotif.simulators.settings.epidemic import Epidemic
from epimotif.study.load import SIZES, load_study
from epimotif.study.spec import BUNDLED, Settings, Study


def _point_to_nested_keys(config: Mapping[str, Any]) -> None:
    for key, value in lower_keys(config).items():
        is_parameter = key in Epidemic.model_fields or key in ("disease", "reporting")
        if is_parameter or key in ReadOptions.model_fields:
            parent = "parameters" if is_parameter else "read"
            form = f"--config network=FILE '{parent}={{{key}: {value}}}'"
            raise InputError(f"belongs under {parent}, as in {form}; or else in a study file", key)


class Studies:
    """The user's `own` study, or else the papers. `root` is the Snakefile's folder."""

    def __init__(self, config: Mapping[str, Any], root: str | Path) -> None:
        self.root = Path(root)
        with naming("config"):
            _point_to_nested_keys(config)
            self.settings: Settings = parse(Settings, config)
        self.own = self._own_study()
        self._papers: dict[tuple[str, ...], Study] = {}
        if not self.own:
            self._check_papers()

    def _check_papers(self) -> None:
        for name, value in self.settings.parameters.items():
            if name not in BUNDLED:
                problem = f"config: parameters: {unknown('study', name, BUNDLED)}"
                if not isinstance(value, dict):
                    problem += "; name a paper, as in "
                    problem += f"'parameters={{green2010: {{{name}: {value}}}}}'"
                raise InputError(problem)
        for name in BUNDLED:
            self.paper(self.settings.scale, name)

    def _own_study(self) -> Study | None:
        settings, overrides = self.settings, dict(self.settings.parameters)
        if settings.study and settings.network:
            raise InputError("config: give study or network, not both")
        if settings.read and not settings.network:
            raise InputError("config: read: is allowed only with network; a study has its own keys")
        if settings.cases is not None and not (settings.network or settings.study):
            raise InputError("config: cases: needs a network to fit them on, as in network=FILE")
        if settings.network:
            from epimotif.study.own_network import own_network_study  # loads the readers

            return own_network_study(self.root / "config" / "own_network.yaml", settings)
        if settings.study:
            return load_study(Path(settings.study).expanduser(), settings, overrides)
        return None

    def paper(self, scale: str, name: str, *, as_published: bool = False) -> Study:
        """A bundled study. A target's path may ask for another scale than the config does.

        `as_published`, it keeps only the config's changes of size.
        """
        given = parse(dict[str, Any], self.settings.parameters.get(name, {}), f"parameters.{name}")
        overrides = {key: x for key, x in given.items() if key in SIZES or not as_published}
        if (key := (scale, name, *overrides)) not in self._papers:
            settings = self.settings.model_copy(update={"scale": scale})
            path = self.root / "config" / "papers" / f"{name}.yaml"
            self._papers[key] = load_study(path, settings, overrides, is_paper=True)
        return self._papers[key]
