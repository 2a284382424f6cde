"""Read a Dynare file, and solve it to first order. docs/dynare.md says what is supported.

    source -> macros -> statements -> model_file -> assignments -> steady_state -> decision_rule

`dynamics` then turns the decision rule into what the pricing engine takes. A file's text is only
ever parsed into trees and walked: nothing is compiled or run.
"""
