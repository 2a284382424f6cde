# Horvath, Kaszab and Marsal: our reconstruction, estimated on public data for 1960-2007.
format: 1
paper: hkm2021
