"""Dynare's statements, by what the reader does with them."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


DECLARATIONS = _words("var varexo varexo_det parameters predetermined_variables")
# The parameters and shocks are those in force at the first of these.
COMMANDS = _words("""
    stoch_simul estimation simul perfect_foresight_solver extended_path method_of_moments
    perfect_foresight_with_expectation_errors_solver identification dynare_sensitivity sensitivity
    calib_smoother forecast conditional_forecast shock_decomposition realtime_shock_decomposition
""")
STEADY_STATE_COMMANDS = _words("steady check resid")
# These bear on estimation, on deterministic paths or on output, and not on the decision rule.
IGNORED = _words("""
    varobs varexobs model_local_variable model_info model_diagnostics model_options periods dsample
    perfect_foresight_setup perfect_foresight_with_expectation_errors_setup histval_file rplot
    write_latex_dynamic_model write_latex_static_model write_latex_original_model dynatype dynasave
    write_latex_steady_state_model write_latex_definitions write_latex_parameter_table
    write_latex_prior_table collect_latex_files print_bytecode_dynamic_model unit_root_vars
    print_bytecode_static_model save_params_and_steady_state set_time compilation_setup osr_params
    data prior_function posterior_function generate_trace_plots
    planner_objective plot_shock_decomposition plot_conditional_forecast
""")
IGNORED_BLOCKS = _words("""
    histval mshocks estimated_params estimated_params_init estimated_params_bounds optim_weights
    estimated_params_remove observation_trends deterministic_trends osr_params_bounds epilogue
    conditional_forecast_paths svar_identification moment_calibration irf_calibration shock_groups
    generate_irfs matched_moments matched_irfs matched_irfs_weights init2shocks filter_initial_state
    heteroskedastic_shocks
""")
BLOCKS = IGNORED_BLOCKS | _words("""
    model steady_state_model initval endval shocks homotopy_setup occbin_constraints
    ramsey_constraints model_replace pac_target_info
""")

NO_CONSTRAINTS = "occasionally binding constraints are not supported. Write the slack regime alone."
_OPTIMAL = "optimal policy is not supported. Write a policy rule, or the first-order conditions."
_BY_HAND = "this is not supported. Write the declarations and equations as they are to be."
_TRENDS = "trends are not removed here. Write the model in detrended variables."
# These change the model wherever they stand.
REFUSED = {
    **dict.fromkeys(_words("ramsey_model ramsey_policy ramsey_constraints"), _OPTIMAL),
    "discretionary_policy": _OPTIMAL,
    "occbin_constraints": NO_CONSTRAINTS,
    **dict.fromkeys(_words("trend_var log_trend_var"), _TRENDS),
    **dict.fromkeys(_words("change_type var_remove model_remove model_replace"), _BY_HAND),
    **dict.fromkeys(_words("var_model trend_component_model var_expectation_model"), _BY_HAND),
    **dict.fromkeys(_words("pac_model pac_target_info heterogeneity_dimension"), _BY_HAND),
}
# These change the parameters or the steady state, so they matter only before the first command.
REFUSED_VALUES = {
    "osr": "optimal policy is not supported. Assign the rule's coefficients, and remove this.",
    "homotopy_setup": "homotopy is not supported. Assign the final values, and remove this block.",
    "load_params_and_steady_state": "saved values are not read. Write them into the file.",
    "initval_file": "saved values are not read. Write them into an initval block.",
    "sigma_e": "this form is not supported. Give the variances in a shocks block.",
}
KEYWORDS = frozenset().union(
    *(DECLARATIONS, COMMANDS, STEADY_STATE_COMMANDS, IGNORED, BLOCKS, REFUSED, REFUSED_VALUES),
    {"external_function"},  # harmless until such a function is called
)
