name: green2010
title: "Green and Kiss (2010). Large-scale properties of clustered networks: implications for disease dynamics"
seed: 2010
parameters:
  nodes: {quick: 2000, paper: 10000}
  replicates: {quick: 5, paper: 100}
  mean_degree: 5
  clustering: 0.6
  tau: 3
  gamma: 1

networks:
  fixed: {kind: regular, label: fixed degree, nodes: $nodes, replicates: $replicates, degree: $mean_degree}
  fixed_clustered:
    <<: &rule {centre: search, accept: local, clustering: $clustering}
    kind: big_v
    label: fixed degree, clustered
    from: fixed
  iterative: &iterative
    kind: iterative
    label: iterative, clustered
    nodes: $nodes
    replicates: $replicates
    degree: $mean_degree
    clustering: $clustering + 0.01  # Table 1 has 0.61
  # For the squares: rewired on to the clustering of `iterative`
  fixed_matched: {<<: *rule, kind: big_v, label: "fixed degree, matched", from: fixed_clustered, clustering: $clustering + 0.01}
  # Tests whether a verdict turns on the batch size, which the paper does not give
  iterative_batched: {<<: *iterative, label: "iterative, in batches", batch: {quick: 20, paper: 100}, replicates: {quick: 3, paper: 20}}
  iterative_low: {<<: *iterative, label: "iterative, less clustered", clustering: "${clustering / 3 + 0.01}"}
  iterative_unclustered: {kind: unclustered, label: "iterative, unclustered", from: iterative}
  spatial: &spatial
    <<: &size {nodes: $nodes, replicates: $replicates, mean_degree: $mean_degree}
    kind: spatial
    label: spatial, clustered
    clustering: $clustering
    tolerance: 0.02  # so that 0.6 gives the hard disc
  spatial_reclustered: {<<: *rule, kind: reclustered, label: "spatial, reclustered", from: spatial}
  spatial_mixing:
    kind: unclustered
    label: spatial, unclustered preserving mixing
    from: spatial
    preserve_mixing: true
    by_rejection: true
  spatial_none: {<<: *spatial, label: "spatial, no clustering", clustering: 0}
  group:
    <<: *size
    kind: group_based
    label: group-based, clustered
    clustering: $clustering
    tolerance: 0.02  # so that 0.6 gives complete groups of 10
  group_reclustered: {<<: *rule, kind: reclustered, label: "group-based, reclustered", from: group}
  group_none: {<<: *size, kind: group_based, label: "group-based, unclustered", group_size: 10, link_probability: 1/16}
  poisson: {<<: *size, kind: poisson, label: "Poisson, no clustering"}
  poisson_clustered: {<<: *rule, kind: big_v, label: "Poisson, clustered", from: poisson, clustering: [$clustering / 3, "${2 * clustering / 3}", $clustering]}
  # For Table 2: a network that differs from `poisson` in its mean degree alone
  poisson_denser: {<<: *size, kind: poisson, label: "Poisson, mean degree ${mean_degree + 2}", mean_degree: $mean_degree + 2}

  picture_iterative: {<<: *iterative, label: iterative, clustering: $clustering, nodes: 500, replicates: 1, tolerance: 0.02}
  picture_regular: {kind: regular, nodes: 500, degree: $mean_degree}
  picture_fixed: {<<: *rule, kind: big_v, label: rewired from fixed degree, from: picture_regular}
  picture_spatial: {<<: *spatial, label: spatial, nodes: 500, replicates: 1}
  picture_reclustered: {<<: *rule, kind: reclustered, label: "spatial, reclustered", from: picture_spatial}

epidemics:
  base:
    <<: &outbreak {tau: $tau, gamma: $gamma, initial_infected: 10, runs: 5, t_max: {published: 10, changed: auto}}
    tau: [$tau, $tau / 2, $tau * 2]  # Fig. 4 shows the first; the others test whether a verdict turns on it
    t_max: {published: 40, changed: auto}
    points: 801
    process: sir_steps
    step: 0.005
    networks: &families
      - fixed
      - fixed_clustered
      - iterative_unclustered
      - iterative
      - poisson
      - poisson_clustered_${clustering}
      - spatial_mixing
      - spatial
      - spatial_reclustered
      - group_none
      - group
      - group_reclustered
  # For Table 2
  denser: {<<: *outbreak, process: sir_steps, step: 0.005, networks: [poisson_denser]}
  generations: {<<: *outbreak, process: sir_generations, networks: [poisson]}
models: []

measures:
  reproduction: {}
  paths: {sources: 10, networks: *families}
  giant:
    networks: [poisson, spatial_none, spatial, spatial_reclustered, spatial_mixing, fixed, fixed_clustered, group_none, group, group_reclustered]
  components:
    networks: [spatial_none, spatial]
    p: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75]
    repeats: {quick: 20, paper: 100}

assumed:
  - Fig. 4 uses τ = 3, a time step of 0.005 and five runs on each network. Its claims are also tested at τ = 1.5 and 6.
  - A spatial clustering of 0.6 means the limit of the model, a hard disc, whose clustering is 0.5865.
  - A spatial network with no clustering is the limit of a wide kernel, which is a Poisson network.
  - Groups have 10 nodes, all linked when clustered and linked with probability 1/16 when not.
  - The iterative algorithm counts successful steps, and its ratio of triangles to triples is calibrated for each network. It adds one triple at a time; its claims are also tested with batches of N/100.
  - Unclustering makes 20 swaps per edge, which is the paper's 50N at mean degree 5; preserving mixing, it counts only pairs of edges that match.
  - The iterative and reclustered networks are aimed at the clustering that Table 1 states.
  - The preprint text keeps the number of ticks in each row of Table 2, but not their columns. We place them by what the paper says that each measure captures.
  - In Table 2 a measure is sensitive if it changes significantly, and by more than 1%, across the contrast that we chose for that row; the simulation's measure is peak prevalence.

items:
  fig1:
    caption: One step of rewiring to raise clustering. A chain of five nodes becomes a triangle and a separate edge, and every degree is kept.
  fig2:
    caption: Networks of 500 nodes, made in four ways that all aim at mean degree ${mean_degree} and clustering ${clustering}. Each title gives the clustering C that was reached, and colour shows local clustering.
    networks: [picture_iterative, picture_fixed, picture_spatial, picture_reclustered]
    pictures: true
  fig3:
    caption: The correlation sum, the share of nodes within ε steps, on log-log axes with semi-log insets, (a) for the clustered networks together and (b-f) family by family. Growth as a power of distance is straight on the main axes, and exponential growth is straight in the insets.
    networks: *families
  fig4:
    caption: Mean SIR prevalence at τ = ${tau} on the networks of Fig. 3, with 95% bands, (a) for the clustered networks together and (b-f) family by family. The insets follow the epidemic on the clustered spatial network for all the time that was simulated.
    networks: *families
    epidemics: [base]
  fig5:
    caption: The largest component when each edge is kept with probability p, for (a) spatial, (b) fixed-degree and (c) group-based networks.
    networks: [spatial_none, spatial, spatial_reclustered, spatial_mixing, fixed, fixed_clustered, group_none, group, group_reclustered]
  fig6:
    caption: Cumulative distribution of component size in spatial networks when each edge is kept with probability p, (a) without and (b) with clustering. The top row counts components, as the paper's words say; the bottom row counts their nodes, so that a giant component shows as a late rise. Where the paper's thresholds apply, lines are dashed for the values of p that it puts above them.
    networks: [spatial_none, spatial]
  table1:
    caption: Clustering, assortativity and four estimates of R0 per unit of transmissibility, as means over the networks. Published values, where they apply, are in brackets.
    networks:
      - fixed
      - fixed_clustered
      - iterative
      - iterative_low
      - spatial
      - spatial_reclustered
      - spatial_mixing
      - spatial_none
      - group
      - group_none
      - poisson_clustered_${clustering}
      - poisson_clustered_${2 * clustering / 3}
      - poisson_clustered_${clustering / 3}
      - poisson
  table2:
    caption: Which measures respond to which property, found by contrasting two networks or epidemics that differ in it. A tick marks a response, with the relative change. Where they apply, the paper's ticks are in brackets, as we place them.
    networks: [poisson, poisson_denser, fixed, fixed_clustered, iterative, spatial_mixing]
    epidemics: [base, denser, generations]
  appendix2:
    caption: The mean-field model by generation, with β = 3 and γ = 1. Competition for susceptibles keeps the first generation below three cases for each index case.
    extra: true
