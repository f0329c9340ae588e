"""Keeps the imports of release 0.1 working: an old name gives the very module that `ontomind` now has."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

# Each package of the library, and what it took from ontomind_cli. A package took its modules along.
_TAKEN = {
    "ontomind": "errors formats plpython results sparql",
    "ontomind.client": "exporting installation loading querying resources routines statements unloading",
    "ontomind.owl": "formats.model formats.vocabulary",
    "ontomind.results": "diagrams proofs",
}
_MOVED = {
    f"ontomind_cli.{old}": f"{package}.{old.rpartition('.')[2]}"
    for package, modules in _TAKEN.items()
    for old in modules.split()
}


def _new_name(name: str) -> str | None:
    if name in _MOVED:
        return _MOVED[name]
    package, _, module = name.rpartition(".")
    new_package = package and _new_name(package)
    return f"{new_package}.{module}" if new_package else None


class MovedModules:
    """A finder for `sys.meta_path`, and its own loader."""

    def find_spec(self, name: str, _path: object = None, _target: object = None, /) -> ModuleSpec | None:
        new_name = _new_name(name)
        if new_name is None or find_spec(new_name) is None:
            return None
        return ModuleSpec(name, self, loader_state=new_name)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        """Python makes a blank module, for `exec_module` to replace. It would overwrite the real one's `__spec__`."""

    def exec_module(self, blank: ModuleType) -> None:
        assert blank.__spec__
        sys.modules[blank.__name__] = import_module(blank.__spec__.loader_state)
        # `from package import module` asks under the package's new name, so those that left it are put back now.
        for old in _MOVED:
            if old.rpartition(".")[0] == blank.__name__ and old not in sys.modules:
                import_module(old)
