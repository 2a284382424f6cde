"""Small Dynare files of our own, and ways to read them."""

from pathlib import Path

import numpy as np

from macrofin import load_calibration
from macrofin.dynare.assignments import run_assignments
from macrofin.dynare.decision_rule import solve_first_order
from macrofin.dynare.model_file import read_model_file

MODELS = Path(__file__).parents[2] / "config" / "models"
AR1 = "var x;\nvarexo e;\nparameters rho;\nrho = 0.5;\nmodel;\nx = rho*x(-1) + e;\nend;\n"
# Consumption is a random walk plus a gap. Everything is in quarterly decimals.
NEW_KEYNESIAN = """
var x pi i a c;
varexo e_a e_i e_pi;
parameters phi_pi kappa;
phi_pi = 1.5; kappa = 0.05;
model(linear);
[name='Euler'] x = x(+1) - (i - pi(+1))/2;
[name='Phillips'] pi = 0.6*pi(+1) + 0.4*pi(-1) + kappa*x + e_pi;
[name='Taylor'] i = 0.7*i(-1) + 0.3*phi_pi*pi + e_i;
a = a(-1) + e_a;
c = a + x;
end;
shocks; var e_a; stderr 0.005; var e_i; stderr 0.001; var e_pi; stderr 0.001; end;
"""
# Consumption's surprise is more than undone later, so distant consumption is a hedge.
HEDGE = NEW_KEYNESIAN.replace("a = a(-1) + e_a", "a = a(-1) + e_a - 2*e_a(-1)")
EXPRESSIONS = {"consumption_growth": "c - c(-1)", "inflation": "pi", "nominal_rate": "i"}


def written(folder, text, name="model.mod"):
    path = folder / name
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def assigned(folder, text, **changes):
    return run_assignments(read_model_file(written(folder, text)), changes)


def rule_of(folder, text, **changes):
    model = read_model_file(written(folder, text))
    return solve_first_order(model, run_assignments(model, changes))


def response(rule, variable, shock="e", quarters=6):
    """Return a variable's path after a unit shock."""
    y, path = rule.on_shocks[:, rule.shocks.index(shock)], []
    for _ in range(quarters):
        path.append(y[rule.variables.index((variable, 0))])
        y = rule.on_states @ y[rule.states]
    return np.array(path)


def calibration_file(folder, text=NEW_KEYNESIAN, **keys):
    written(folder, text)
    content = {"format": 1, "model": "dynare", "file": "model.mod", **EXPRESSIONS, **keys}
    return written(folder, "".join(f"{key}: {x}\n" for key, x in content.items()), "model.yaml")


def economy_of(folder, text=NEW_KEYNESIAN, **keys):
    return load_calibration(calibration_file(folder, text, **keys)).economy()
