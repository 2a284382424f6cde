"""Pflueger and Rinaldi (2020), "Why Does the Fed Move Markets so Much?", NBER paper 27856."""
