"""Dynare's keywords, grouped by whether they are interpreted, ignored or rejected."""


def words(text: str) -> frozenset[str]:
    """Return the set of the words in `text`."""
    return frozenset(text.split())


DECLARATIONS = words("var varexo varexo_det parameters predetermined_variables")
# Commands that simulate or estimate. The model is solved with the values at the first of them.
COMMANDS = words("""
    stoch_simul estimation simul perfect_foresight_solver extended_path method_of_moments
    perfect_foresight_with_expectation_errors_solver identification dynare_sensitivity sensitivity
    calib_smoother forecast conditional_forecast shock_decomposition realtime_shock_decomposition
""")
STEADY_STATE_COMMANDS = words("steady check resid")
LOAD_PARAMS = "load_params_and_steady_state"
SET_VALUES = words(f"shocks initval endval {LOAD_PARAMS}")
# These affect estimation, deterministic simulations or output, but not the decision rule.
IGNORED = words("""
    varobs varexobs model_local_variable model_info model_diagnostics model_options periods dsample
    perfect_foresight_setup perfect_foresight_with_expectation_errors_setup histval_file rplot
    write_latex_dynamic_model write_latex_static_model write_latex_original_model dynatype dynasave
    write_latex_steady_state_model write_latex_definitions write_latex_parameter_table
    write_latex_prior_table collect_latex_files print_bytecode_dynamic_model unit_root_vars
    print_bytecode_static_model save_params_and_steady_state set_time compilation_setup osr_params
    data prior_function posterior_function generate_trace_plots
    planner_objective plot_shock_decomposition plot_conditional_forecast
""")
IGNORED_BLOCKS = words("""
    histval mshocks estimated_params estimated_params_init estimated_params_bounds optim_weights
    estimated_params_remove observation_trends deterministic_trends osr_params_bounds epilogue
    conditional_forecast_paths svar_identification moment_calibration irf_calibration shock_groups
    generate_irfs matched_moments matched_irfs matched_irfs_weights init2shocks filter_initial_state
    heteroskedastic_shocks
""")
BLOCKS = IGNORED_BLOCKS | words("""
    model steady_state_model initval endval shocks homotopy_setup occbin_constraints
    ramsey_constraints model_replace pac_target_info
""")

NO_CONSTRAINTS = "occasionally binding constraints are not supported. Write only the slack regime."
_OPTIMAL_POLICY = (
    "optimal policy is not supported. Write a policy rule, or the first-order conditions."
)
_WRITE_OUT = "this is not supported. Write out the final declarations and equations."
_TRENDS = "trends are not removed here. Write the model in detrended variables."
# These change the model, so they are rejected anywhere in the file. Each maps to its message.
UNSUPPORTED = {
    **dict.fromkeys(words("ramsey_model ramsey_policy ramsey_constraints"), _OPTIMAL_POLICY),
    "discretionary_policy": _OPTIMAL_POLICY,
    "occbin_constraints": NO_CONSTRAINTS,
    **dict.fromkeys(words("trend_var log_trend_var"), _TRENDS),
    **dict.fromkeys(words("change_type var_remove model_remove model_replace"), _WRITE_OUT),
    **dict.fromkeys(words("var_model trend_component_model var_expectation_model"), _WRITE_OUT),
    **dict.fromkeys(words("pac_model pac_target_info heterogeneity_dimension"), _WRITE_OUT),
}
# These change the parameters or the steady state, so they matter only before the first command.
UNSUPPORTED_BEFORE_COMMAND = {
    "osr": "optimal policy is not supported. Assign the rule's coefficients, and remove this.",
    "homotopy_setup": "homotopy is not supported. Assign the final values, and remove this block.",
    "initval_file": "saved values are not read. Write them into an initval block.",
    "sigma_e": "this form is not supported. Give the variances in a shocks block.",
}
KEYWORDS = frozenset().union(
    *(
        DECLARATIONS,
        COMMANDS,
        STEADY_STATE_COMMANDS,
        SET_VALUES,
        IGNORED,
        BLOCKS,
        UNSUPPORTED,
        UNSUPPORTED_BEFORE_COMMAND,
    ),
    {"external_function"},  # harmless until such a function is called
)
