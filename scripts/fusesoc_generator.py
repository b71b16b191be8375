"""The generator `pru_configure` of pru.core. FuseSoC runs it in the folder that it is to fill."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

try:
    import yaml
except ImportError:
    sys.exit("pru_configure: python3 needs PyYAML; activate the environment that has FuseSoC")

HEADER = "pru_chosen_config.svh"
KNOWN = {"config", "set", "input"}


def run_pru(words: list[str], folder: Path) -> str:
    """An installed pru if there is one, and otherwise this checkout's, which may be built first."""
    program = shutil.which("pru") or str(Path(__file__).resolve().with_name("run"))
    result = subprocess.run(
        [program, *words], cwd=folder, stdout=subprocess.PIPE, text=True, check=False
    )
    if result.returncode != 0:
        sys.exit(result.returncode)
    return result.stdout


def config_options(parameters: dict[str, Any]) -> list[str]:
    config = parameters.get("config") or os.environ.get("PRU_CONFIG")
    if not parameters.get("config") and config and not config.isalnum():
        # The user named this file in the shell's folder, which a generator does not run in.
        config = os.path.join(os.environ.get("PWD", ""), config)
    settings = parameters.get("set") or {}
    if not isinstance(settings, dict):
        sys.exit("pru_configure: `set` must map keys to values")
    options = [f"--config={config}"] if config else []
    return options + [f"--set={key}={value}" for key, value in settings.items()]


def main() -> None:
    request = yaml.safe_load(Path(sys.argv[1]).read_text(encoding="utf-8"))
    parameters = request["parameters"] or {}
    if unknown := set(parameters) - KNOWN:
        sys.exit(f"pru_configure: unknown parameters {sorted(unknown)}; it has {sorted(KNOWN)}")
    folder, options = Path(request["files_root"]), config_options(parameters)

    files: list[dict[str, dict[str, object]]] = []
    defines = {}
    if options:
        Path(HEADER).write_text(run_pru(["config", "--print=rtl", *options], folder))
        files.append({HEADER: {"file_type": "systemVerilogSource", "is_include_file": True}})
        defines["PRU_CHOSEN_CONFIG"] = {"datatype": "bool", "paramtype": "vlogdefine"}
    if "input" in parameters:
        out = Path("vectors").resolve()
        run_pru(["vectors", str(folder / parameters["input"]), f"--out={out}", *options], folder)
        for name in sorted(file.name for file in out.glob("*.hex")):
            files.append({f"vectors/{name}": {"file_type": "user", "copyto": name}})
        source = {"file_type": "verilogSource"}
        files.append({"vectors/pru_vectors.vh": {**source, "is_include_file": True}})
        files.append({"vectors/pru_vectors_tb.v": {**source}})

    core = {
        "name": request["vlnv"],
        "filesets": {"made": {"files": files}},
        "parameters": defines,
        "targets": {
            "default": {"filesets": ["made"], "parameters": [f"{d}=true" for d in defines]}
        },
    }
    # JSON is YAML too.
    Path("configured.core").write_text(f"CAPI=2:\n{json.dumps(core, indent=2)}\n")


if __name__ == "__main__":
    main()
