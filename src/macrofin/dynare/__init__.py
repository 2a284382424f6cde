"""Read a Dynare file and solve it to first order. docs/dynare-files.md says what is supported.

The modules, in the order in which a file passes through them:

- `source`: the file's lines, their locations for error messages, and the size limits.
- `macros`, `macro_values`: Dynare's macro processor (@#if, @#for, @{...}).
- `statements`, `keywords`, `syntax`: split the text into statements, and parse them.
- `model_file`: the declarations and the equations.
- `loaded_files`, `mat_files`: the text and .mat files from which a model loads numbers.
- `assignments`, `shocks`: the parameter values and the shocks' covariance matrix.
- `matlab`, `workspace`: what the lines of MATLAB code may change, and their variables.
- `commands`: warnings about what the file's commands ask for.
- `expressions`, `equations`: evaluate the equations and their exact derivatives.
- `steady_state`, `linear_system`, `decision_rule`: linearise the model and solve it.
- `dynamics`: convert the decision rule to the `MacroDynamics` that `macrofin.habit` prices.

The text is parsed into syntax trees, which are interpreted. No code is generated or executed.
"""
