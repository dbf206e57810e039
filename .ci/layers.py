# SPDX-License-Identifier: GPL-2.0-or-later
"""Check the library's structure: includes point one way, the core is free of the simulator, no
two types share a name, and the examples need only the headers that are installed."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORE = ["model/math", "model/design", "model/circuit", "model/estimation"]
MODEL = [f"model/{name}" for name in ("base", "channel", "surface", "phy", "tracking", "mac")]
LAYERS = [*CORE, *MODEL, "io", "helper", "program"]


def layer_of(path: Path) -> int | None:
    return next((i for i, name in enumerate(LAYERS) if path.is_relative_to(ROOT / name)), None)


def is_public(path: Path) -> bool:
    return path.suffix == ".h" and "detail" not in path.relative_to(ROOT).parts


def includes_of(path: Path) -> list[str]:
    return re.findall(r'^\s*#\s*include\s*["<]([^">]+)', path.read_text(), re.MULTILINE)


def fault_of(path: Path, name: str, public: dict[str, Path]) -> str | None:
    """Return why `path` may not include `name`, if it may not."""
    layer = layer_of(path)
    if layer is None:
        return "this file is in no layer"
    target = public.get(name, (path.parent / name).resolve())
    if not target.is_file():
        if layer < len(CORE) and re.match("ns3/|sqlite", name):
            return "the numerical core knows nothing of the simulator or SQLite"
        return None
    target_layer = layer_of(target)
    if target_layer is None or target_layer > layer:
        return f"{LAYERS[layer]} may include only itself and the layers below it"
    if is_public(path) and not is_public(target):
        return "a public header may not include a private one, which is not installed"
    return None


def types_defined_twice(files: list[Path]) -> list[str]:
    """The linker would merge their inline members without a word, and the program would crash."""
    first: dict[str, Path] = {}
    faults = []
    for path in files:
        text = re.sub(r"(?ms)^namespace\n\{.*?^\} // namespace$", "", path.read_text())
        for name in re.findall(r"(?m)^(?:class|struct|enum class|enum) (\w+)(?: .*)?\n\{", text):
            if first.setdefault(name, path) != path:
                faults.append(f"{path.relative_to(ROOT)}: {name} is also in {first[name].name}")
    return faults


def private_includes_of_examples(public: dict[str, Path]) -> list[str]:
    """A user starts from a copy of an example, and has only the installed headers."""
    examples = ROOT / "examples"

    def is_at_hand(path: Path, name: str) -> bool:
        own = (path.parent / name).resolve()
        ours = "bd-ris" in name and name not in public and name != "ns3/bd-ris-module.h"
        return own.is_relative_to(examples) if own.is_file() else not ours

    return [
        f"{path.relative_to(ROOT)}: includes {name}, which is not installed"
        for path in sorted(examples.rglob("*"))
        if path.suffix in (".h", ".cc")
        for name in includes_of(path)
        if not is_at_hand(path, name)
    ]


def main() -> int:
    files = sorted(
        path
        for folder in ("model", "io", "helper", "program")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".h", ".cc")
    )
    public = {f"ns3/{path.name}": path for path in files if is_public(path)}
    faults = [
        f"{path.relative_to(ROOT)}: includes {name}: {fault}"
        for path in files
        for name in includes_of(path)
        if (fault := fault_of(path, name, public))
    ]
    faults += types_defined_twice(files) + private_includes_of_examples(public)
    print("\n".join(faults) or f"layers: the includes of {len(files)} files point one way")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
