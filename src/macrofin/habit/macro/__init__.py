"""The macro blocks: linear models whose solution is a `MacroDynamics`.

new_keynesian           the three-equation model of Pflueger and Rinaldi (2020)
policy_shock            its version with one shock, Pflueger and Rinaldi (2022)
bond_preference         sticky wages and a preference for bonds, Pflueger (2025)
reduced_form            a VAR and an Euler equation, Campbell, Pflueger and Viceira (2020)
rational_expectations   the solver for any linear rational-expectations model
"""
