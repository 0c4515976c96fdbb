# How large must extracted subgraphs be before the epidemic is right? See docs/extraction.md.
name: subgraph_size
title: Influenza on each generator, by the theory of ever larger subgraphs
parameters:
  nodes: 50000
  disease: influenza  # so that the page counts time in days

# All have a mean degree of 5, and a clustering of 0.3 unless their label says otherwise.
networks:
  big_v: {kind: big_v, label: Big-V, from: poisson, clustering: 0.3}
  big_v_high: {kind: big_v, label: "Big-V, clustering 0.5", from: poisson, clustering: 0.5}
  poisson: {kind: poisson, nodes: $nodes, mean_degree: 5}
  ccm: {<<: &regular {nodes: $nodes, degree: 5, clustering: 0.3}, kind: clustered_configuration, label: clustered configuration}
  decomposition: {<<: *regular, kind: motif_decomposition, label: motif decomposition}
  iterative: {<<: *regular, kind: iterative}
  groups: {<<: &varied {nodes: $nodes, mean_degree: 5, clustering: 0.3}, kind: group_based, label: group-based}
  spatial: {<<: *varied, kind: spatial}

epidemics:
  flu:
    process: seir
    latent_period: {gamma: {mean: 2, shape: 4}}
    infectious_period: {gamma: {mean: 4, shape: 4}}
    r0: 2
    calibrate_on: poisson
    initial_fraction: 0.01
    runs: 100
    t_max: 150
    networks: [big_v, big_v_high, ccm, decomposition, iterative, groups, spatial]
models: [extracted]
largest: [2, 3, 4, 6, 10, 20]

items:
  fig1:
    function: subgraph_size.py:errors
    caption: The error of the theory against the most nodes that a subgraph may have. The grey line is at 0.005.
