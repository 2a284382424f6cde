"""Public US data: where the files come from, how they are read, and the panels built from them.

A panel is a data frame of derived series, such as the output gap, that the estimations use.

Finding files   `catalogue` lists the sources. `locate` and `download`, with the modules that they
                import, find or fetch each one. `unused` reports a user's files that were not read.
Reading         `readers` has the publishers' formats. It opens a file (`files`, `file_types`),
                finds the header (`headers`), and converts the cells (`table`, `dates`, `values`).
Validation      `checks` tests the frequency, the units (`units`, `breaks`), the rows of market
                holidays (`closed_days`, `trading_days`) and the FOMC calendar (`meetings`).
                `prices` and `market` find mistakes in the user's own stock returns.
Panels          `panels` builds them with the functions in `recipes` and `aggregate`. `panel_files`
                saves and loads them, and `samples` selects an estimation sample.
"""
