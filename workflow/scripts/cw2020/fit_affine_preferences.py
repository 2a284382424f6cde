"""Fit the preferences of Creal and Wu's models to yields."""

from typing import TYPE_CHECKING

from macrofin.papers.cw2020.inputs import MODELS
from macrofin.papers.cw2020.sampling import load_chain, macro_sample
from macrofin.papers.cw2020.yield_fit import fit_variants, yield_sample
from macrofin.pipeline.job import Job

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with Job(snakemake.log[0]) as job:
    p, files = snakemake.params, snakemake.input
    for path in files.posteriors:
        job.inherit(path)  # passes on the warning, if the chains have not converged
    macro = macro_sample(job.load_panel(files.macro), **p.sample)
    yields = yield_sample(job.load_panel(files.yields), macro, **p.settings["yields"])
    chains = {model: [load_chain(path) for path in files[model]] for model in MODELS}
    preferences, term_structure, premia = fit_variants(chains, macro, yields, **p.options)
    job.save(snakemake.output.preferences, preferences, **p.settings)
    job.save(snakemake.output.term_structure, term_structure, **p.settings)
    job.save(snakemake.output.premia, premia, **p.settings)
