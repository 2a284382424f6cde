"""Rules that are never sent to a cluster. Any rule not named here is."""


# These need the network, which compute nodes often lack.
localrules:
    download_source,
    refresh_data,


# These take seconds, which is less than a wait in the queue.
localrules:
    build_panel,
    build_own_panel,
    resolve_parameters,
    compare_affine,
    write_table,
    draw_figure,
    describe_scenario,
    score_paper,
    write_scorecard,
    draw_scorecard,
    write_manifest,
    write_report,
    pdf,
    replication,
    find_moved_exhibits,
    check,
    refresh_archive,
    extend_archive,
    accept_labels,
    refresh_margins,
    refresh_long_runs,
