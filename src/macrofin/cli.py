"""The `macrofin` command.

Numerical modules are imported inside the subcommands, so that `--help` answers at once.
"""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn, get_args

from macrofin.data.catalogue import Format
from macrofin.errors import (
    MacrofinError,
    MacrofinWarning,
    NumericsError,
    SettingsError,
    user_message,
)
from macrofin.validation import plain_warnings

if TYPE_CHECKING:
    from macrofin.calibrations.calibration import Calibration
    from macrofin.habit.solution import Solution

EXAMPLES = """examples:
  macrofin moments pr2020 --set theta0=0.9 --numerics converged
  macrofin price model.mod > model.yaml     # a calibration file to fill in
  macrofin moments model.yaml --set bond_wedge=residual
  macrofin estimate config/scenarios/pr2020_joint.yaml --save estimated.yaml
  macrofin init --bare my-paper

Tables, figures and the report come from the workflow. Run `snakemake --cores 8`
in a project's folder, or `snakemake --cores 8 SCENARIO` for one scenario.
See docs/workflow.md."""


class _Parser(argparse.ArgumentParser):
    """An argument parser that raises SettingsError, so that all mistakes are reported alike."""

    def error(self, message: str) -> NoReturn:
        raise SettingsError(f"{message}. See `{self.prog} --help`.")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return the exit status: 0, or 2 after printing a user's error."""
    try:
        with plain_warnings():
            arguments = _parser().parse_args(argv)
            arguments.run(arguments)
            sys.stdout.flush()
    except MacrofinError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # as in `macrofin read ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"Error: {user_message(error) or error}", file=sys.stderr)
        return 2
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="macrofin",
        description="Price and estimate habit models of stocks and bonds.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=version("macrofin"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    model = _Parser(add_help=False)
    model.add_argument(
        "calibration",
        metavar="CALIBRATION",
        help="pr2020, pr2022, p2025_1980s, p2025_2000s, cpv2020_period1, cpv2020_period2, cc1999, "
        "or a YAML file, which may name a Dynare file. Given a .mod file or Dynare's results file, "
        "the command prints such a YAML file to fill in",
    )
    model.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a parameter, in the paper's units; may be repeated. With a Dynare file, a "
        "preference is preferences.NAME and a shock's size is stderr.NAME, and bond_wedge can be "
        "set too",
    )
    model.add_argument(
        "--numerics",
        choices=("paper", "converged"),
        help="paper: the papers' grid, the default except for p2025_* and Dynare files; "
        "converged: refine the grid until the error is below --tolerance",
    )
    model.add_argument(
        "--tolerance",
        type=float,
        help="largest error in log prices, with --numerics converged (default: 2e-4)",
    )
    model.add_argument(
        "--partial",
        action=argparse.BooleanOptionalAction,
        help="with --numerics converged, give partial results in place of an error: bonds "
        "without stocks, or prices that miss the tolerance (the default for Dynare files)",
    )
    model.add_argument("--json", action="store_true", help="print one flat JSON object")

    moments = commands.add_parser("moments", parents=[model], help="simulate moments of returns")
    moments.add_argument(
        "--extended", action="store_true", help="add return forecasts and macro volatilities"
    )
    moments.set_defaults(run=_moments)
    price = commands.add_parser(
        "price", parents=[model], help="price stocks and bonds at the macro steady state"
    )
    price.add_argument(
        "--surplus",
        type=float,
        default=0.0,
        metavar="S",
        help="log surplus consumption less its steady state (default: 0)",
    )
    price.set_defaults(run=_price)

    estimate = commands.add_parser(
        "estimate",
        help="estimate a scenario's parameters by the simulated method of moments",
        description="Run a scenario's `estimate` block, in the project's folder. See "
        "docs/estimate.md.",
    )
    estimate.add_argument("scenario", type=Path, metavar="SCENARIO.yaml")
    estimate.add_argument("--json", action="store_true", help="print everything as one JSON object")
    estimate.add_argument(
        "--save",
        type=Path,
        metavar="CALIBRATION.yaml",
        help="write a calibration file with the estimates",
    )
    estimate.set_defaults(run=_estimate)

    read = commands.add_parser("read", help="parse a data file and print it as CSV")
    read.add_argument("format", choices=get_args(Format))
    read.add_argument("file", type=Path, metavar="FILE")
    read.set_defaults(run=_read)

    doctor = commands.add_parser("doctor", help="report on Python, LaTeX and the data sources")
    doctor.set_defaults(run=_doctor)

    init = commands.add_parser("init", help="write a working project into a folder")
    init.add_argument("folder", type=Path, metavar="DIR")
    init.add_argument(
        "--bare", action="store_true", help="leave out the shipped scenarios and their archives"
    )
    init.set_defaults(run=_init)

    upgrade = commands.add_parser("upgrade", help="bring a project up to the installed release")
    upgrade.add_argument(
        "folder",
        type=Path,
        nargs="?",
        default=Path(),
        metavar="DIR",
        help="a project made by `macrofin init` (default: the current folder)",
    )
    upgrade.set_defaults(run=_upgrade)
    return parser


def _solve(arguments: argparse.Namespace) -> tuple["Calibration", "Solution"]:
    """Load the calibration, apply the `--set` options, and solve for asset prices."""
    from macrofin.calibrations.load import load_calibration
    from macrofin.calibrations.starter import KEY_BY_SUFFIX, starter_calibration
    from macrofin.habit.pricing.existence import existence_margin, no_price_advice
    from macrofin.habit.solution import DEFAULT_TOLERANCE, solve

    if (path := Path(arguments.calibration)).suffix.lower() in KEY_BY_SUFFIX:
        print(starter_calibration(path))
        raise SettingsError(
            f"{path} needs a calibration file. Save the text above as a .yaml file in this folder, "
            "fill in its three expressions, and give that file in place of this one."
        )
    changes = {}
    for setting in arguments.set:
        name, equals, value = setting.partition("=")
        if not equals:
            raise SettingsError(f"--set takes NAME=VALUE, as in theta0=0.9, not '{setting}'.")
        changes[name.strip()] = value
    tolerance = DEFAULT_TOLERANCE if arguments.tolerance is None else arguments.tolerance
    calibration = load_calibration(arguments.calibration).with_values(**changes)
    economy = calibration.economy()
    numerics = arguments.numerics or economy.default_numerics
    if arguments.tolerance is not None and numerics == "paper":
        raise SettingsError("--tolerance needs --numerics converged: the papers' grid is fixed.")
    if arguments.partial and numerics == "paper":
        raise SettingsError("--partial needs --numerics converged.")
    if calibration.model == "dynare" and existence_margin(economy) <= 0:
        message = f"Stocks have no finite price. {no_price_advice(economy)}"
        warnings.warn(message, MacrofinWarning, stacklevel=1)
    return calibration, solve(economy, numerics, tolerance, partial=arguments.partial)


def _moments(arguments: argparse.Namespace) -> None:
    from macrofin.calibrations.pricing import warn_if_implausible
    from macrofin.habit.moments import moments

    calibration, solution = _solve(arguments)
    years = 5 if calibration.model == "reduced_form" else 10
    means = moments(solution, bond_quarters=4 * years, extended=arguments.extended)["mean"]
    title = f"Annualised percent, with {years}-year bonds"
    grid_error = _warn_of_grid_error(calibration, solution)
    if calibration.model == "dynare":
        warn_if_implausible(means.to_dict())
    _print_values(title, means.to_dict(), calibration, solution, grid_error, arguments.json)


def _price(arguments: argparse.Namespace) -> None:
    calibration, solution = _solve(arguments)
    title = "Price over one quarter's consumption; yields in annual percent"
    prices = solution.price(arguments.surplus).to_dict()
    grid_error = _warn_of_grid_error(calibration, solution, arguments.surplus)
    if calibration.model == "dynare" and not solution.no_stocks:
        _check_returns(solution)
    _print_values(title, prices, calibration, solution, grid_error, arguments.json)


def _check_returns(solution: "Solution") -> None:
    """Simulate briefly, to warn of implausible stock returns, which prices do not show."""
    from macrofin.calibrations.pricing import warn_if_implausible
    from macrofin.habit.moments import moments

    try:
        warn_if_implausible(moments(solution, runs=2)["mean"].to_dict())
    except NumericsError as error:
        message = f"These prices stand, but `macrofin moments` would fail: {error}"
        warnings.warn(message, MacrofinWarning, stacklevel=1)


def _warn_of_grid_error(
    calibration: "Calibration", solution: "Solution", surplus: float = 0.0
) -> dict[str, float | None]:
    """Warn of the approximation error of the papers' grid, if the calibration is not a shipped one.

    Returns the relative error under "grid_error" for `--json`, or {} if there is no warning.
    """
    from macrofin.calibrations.pricing import measure_grid_error
    from macrofin.habit.accuracy.grid_error import SWITCH_IN_COMMAND

    if not solution.on_paper_grid or calibration.is_shipped():
        return {}
    error = measure_grid_error(solution, surplus=surplus)
    message = error.describe("these parameters", SWITCH_IN_COMMAND)
    warnings.warn(message, MacrofinWarning, stacklevel=1)
    return {"grid_error": error.relative}


def _print_values(
    title: str,
    values: Mapping[str, float],
    calibration: "Calibration",
    solution: "Solution",
    grid_error: Mapping[str, float | None],
    as_json: bool,
) -> None:
    """Print named values and the solution's estimated error, as a table or as JSON.

    A Dynare model also gets the size of its Euler residual.
    """
    residual = _euler_residual(solution) if calibration.model == "dynare" else {}
    error: dict[str, float | str] = {}
    if solution.error:
        error["estimated_error"] = solution.error.total
    if solution.error and solution.partial:
        error["estimated_error_at_centre"] = solution.error.centre
    if solution.no_stocks:
        error["no_stocks"] = solution.no_stocks
    if as_json:
        print(json.dumps({**values, **residual, **error, **grid_error}, indent=2))
        return
    print(title)
    width = max(30, *map(len, values))
    for name, value in values.items():
        print(f"  {name:<{width}}{value:z10.3f}")
    if solution.error:
        centre = f", and {solution.error.centre:.3%} at the steady state" * solution.partial
        print(f"Estimated error in prices: {solution.error.total:.3%}{centre}")
    if residual:
        wedge = solution.economy.dynamics.bond_wedge is not None
        print(
            f"Euler residual: std. of {residual['euler_residual_volatility']:.2f}% a year, beside "
            f"{residual['real_rate_volatility']:.2f}% for the real rate; read "
            + ("with a bond wedge" if wedge else "as a drift in the habit")
        )


def _euler_residual(solution: "Solution") -> dict[str, float]:
    """Return the standard deviations of the Euler residual and the real rate, in annual percent."""
    dynamics = solution.economy.dynamics
    return {
        "euler_residual_volatility": 400 * solution.economy.euler_residual_volatility,
        "real_rate_volatility": 400 * dynamics.volatility(dynamics.bond_rate),
    }


def _estimate(arguments: argparse.Namespace) -> None:
    from macrofin.papers.own_model.estimation.interface import estimate

    saved = arguments.save
    if saved and (saved.is_dir() or not os.access(saved.parent, os.W_OK)):
        raise SettingsError(f"Cannot write {saved}: name a file in a folder that you can write to.")
    if saved and saved.resolve() == arguments.scenario.resolve():
        raise SettingsError(f"--save would overwrite the scenario {saved}. Name another file.")
    result = estimate(arguments.scenario)
    print(json.dumps(result.to_dict(), indent=2) if arguments.json else result, flush=True)
    if saved:
        result.save(saved)


def _read(arguments: argparse.Namespace) -> None:
    """Print a data file as CSV, with text escaped so that spreadsheets see no formula in it."""
    from macrofin.data.readers import read
    from macrofin.doctor import warn_of_file
    from macrofin.exhibits.text import csv_text

    frame = read(arguments.format, arguments.file)
    warn_of_file(arguments.format, arguments.file, frame, Path())
    frame = frame.rename(columns=csv_text)
    for name in frame.select_dtypes(exclude="number"):
        frame[name] = frame[name].map(
            lambda cell: csv_text(cell) if isinstance(cell, str) else cell
        )
    sys.stdout.buffer.write(frame.to_csv(lineterminator="\n").encode())


def _doctor(_: argparse.Namespace) -> None:
    from macrofin.doctor import report

    print(report(Path()))


def _init(arguments: argparse.Namespace) -> None:
    from macrofin.project import create_project

    print(create_project(arguments.folder, arguments.bare))


def _upgrade(arguments: argparse.Namespace) -> None:
    from macrofin.project import upgrade_project

    print(upgrade_project(arguments.folder))
