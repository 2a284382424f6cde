"""The exhibits of an own model's scenario, and the results and labels that each takes."""

from typing import Any

from macrofin.papers.own_model.exhibits.labels import Labels
from macrofin.papers.own_model.scenario import BASELINE, OwnModelScenario
from macrofin.pipeline.graph import Exhibit

ESTIMATION = f"{BASELINE}/estimation"


def own_model_exhibits(scenario: OwnModelScenario) -> dict[str, Exhibit]:
    """Return the exhibits in reading order. Each is made by the function of its name."""
    calibration, study, own = scenario.baseline, scenario.event_study(), scenario.own_files()
    labels = Labels(scenario.labels, scenario.terms())
    shocks = {"shocks": labels.shocks(calibration), "chosen": list(scenario.show.shocks)}
    sizes = [f"stderr.{shock}" for shock in calibration.shock_labels() if calibration.files()]
    parameters = labels.parameters(calibration, dict.fromkeys([*calibration.values, *sizes]))
    rows = labels.moments(scenario.known_moments(), study, in_sections=True)

    def variants(result: str) -> dict[str, str]:
        return {name: f"{case}/{result}" for name, case in scenario.cases().items()}

    def data(panel: str, estimate: str) -> dict[str, Any]:
        return {} if own and own.why_unusable(panel) else {"data": f"estimates/{estimate}"}

    exhibits = {
        "table_calibration": Exhibit(
            variants=variants("parameters"), settings={"labels": parameters}
        ),
        **_estimation_exhibits(scenario, labels),
        "table_moments": Exhibit(
            variants=variants("own_moments"),
            **data("quarterly", scenario.moments_estimate()),
            settings={
                "rows": {name: rows[name] for name in scenario.shown_moments()},
                "source": _quarterly_source(scenario),
            },
        ),
        "figure_macro_responses": Exhibit(
            variants=variants("own_responses"),
            settings={"series": labels.series(scenario.shown_series()), **shocks},
        ),
        "figure_asset_responses": Exhibit(variants=variants("own_responses"), settings=shocks),
        "table_decomposition": Exhibit(variants=variants("decomposition"), settings=shocks),
    }
    if study:
        regressors = {"regressors": labels.regressors(study)}
        exhibits |= {
            "table_announcements": Exhibit(
                variants=variants("own_slopes"),
                **data("events", "surprises"),
                settings={
                    **regressors,
                    "shocks": shocks["shocks"],
                    "source": _events_source(scenario),
                },
            ),
            "figure_state_dependence": Exhibit(
                variants=variants("own_slopes"), settings=regressors
            ),
        }
    return exhibits


def own_model_rests_on(scenario: OwnModelScenario) -> dict[str, list[str]]:
    """Every result of the model depends on the data that its estimation matches, if any."""
    data = list(scenario.estimation_data().values())
    return {f"{case}/*": data for case in scenario.calibrations()}


def _estimation_exhibits(scenario: OwnModelScenario, labels: Labels) -> dict[str, Exhibit]:
    if not scenario.estimate:
        return {}
    sources = {"quarterly": _quarterly_source, "meetings": _events_source}
    source = " ".join(sources[kind](scenario) for kind in scenario.estimation_data())
    parameters = labels.parameters(scenario.baseline, scenario.estimate.parameters)
    moments = labels.moments(scenario.known_moments(), scenario.event_study())
    return {
        "table_estimates": Exhibit(
            estimation=ESTIMATION, settings={"labels": parameters, "source": source}
        ),
        "table_fit": Exhibit(estimation=ESTIMATION, settings={"labels": moments, "source": source}),
        "figure_fit": Exhibit(estimation=ESTIMATION, settings={"labels": moments}),
    }


def _quarterly_source(scenario: OwnModelScenario) -> str:
    if own := scenario.own_files():
        return own.source_note("quarterly")
    stocks = "the user's own stock index" if scenario.stocks == "own" else "French's market index"
    return f"The quarterly data are for the US, with {stocks}; real bonds need TIPS."


def _events_source(scenario: OwnModelScenario) -> str:
    if own := scenario.own_files():
        return own.source_note("events")
    whose = "the user's own" if scenario.surprises == "own" else "public"
    return f"The data on announcements are {whose} FOMC surprises."
