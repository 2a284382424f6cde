# Campbell, Pflueger and Viceira: period 1 as published, period 2 as recovered.
format: 1
paper: cpv2020
compare_numerics: true
