"""Remake the .mat files in this folder: `python run_dynare.py`. It needs Octave and Dynare 5."""

import shutil
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
MODELS = [*sorted(HERE.glob("*.mod")), HERE.parents[2] / "config/models/sticky_wages.mod"]
# The three structs are saved again with compression, to keep the files small.
SAVE = "save('-v7', '{name}_results.mat', 'M_', 'oo_', 'options_')"

if __name__ == "__main__":
    for model in MODELS:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(model, folder)
            command = f"dynare {model.name} nograph; {SAVE.format(name=model.stem)}"
            subprocess.run(["octave", "--no-gui", "--eval", command], cwd=folder, check=True)
            for file in [*Path(folder).glob("*_results.mat"), *Path(folder).rglob("*_mode.mat")]:
                shutil.copy(file, HERE)
