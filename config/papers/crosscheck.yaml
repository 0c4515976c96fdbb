name: crosscheck
title: Every model against every generator
seed: 1
parameters:
  nodes: {quick: 12000, paper: 60000}
  replicates: {quick: 5, paper: 20}

# All have mean degree 5 and, except the first, clustering 0.3.
networks:
  unclustered:
    <<: &size {nodes: $nodes, replicates: $replicates}
    kind: regular
    label: unclustered (regular)
    degree: 5
  hyperstub: {<<: *size, kind: hyperstub, label: hyperstub diamonds (regular), subgraphs: [{shape: diamond, orbits: [1, 1]}]}
  locales: {<<: *size, kind: locales, label: locales of K4 (regular), subnets: [{shape: K4, stubs: 2}]}
  big_v: {kind: big_v, label: Big-V (regular), from: unclustered, clustering: 0.3}
  motif_decomposition: {<<: *size, kind: motif_decomposition, label: motif decomposition (regular), degree: 5, clustering: 0.3}
  spatial: {<<: *size, kind: spatial, label: spatial (Poisson degrees), mean_degree: 5, clustering: 0.3}
  group_based: {<<: *size, kind: group_based, label: group-based (broad degrees), mean_degree: 5, clustering: 0.3}

epidemics:
  base: {tau: 1, gamma: 1, initial_fraction: 0.01, runs: 5, t_max: 15, points: 301}
measures: {}

assumed:
  - τ = γ = 1, with 1% of nodes infected at the start and no shift in time.

items:
  fig1:
    caption: The error of every model on networks of mean degree 5 and clustering 0.3 from each generator, with an unclustered network for reference. A blank means that the model does not apply.
    networks: [unclustered, hyperstub, locales, big_v, motif_decomposition, spatial, group_based]
    epidemics: [base]
    extra: true
