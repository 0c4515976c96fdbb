name: crosscheck
title: Every model against every generator
seed: 1
parameters:
  nodes: {quick: 12000, paper: 60000}
  replicates: {quick: 5, paper: 20}

# The mean degree is 5, except that negative binomial degrees are those of bishop2018.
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
  iterative:
    <<: &fewer {nodes: $nodes, replicates: {quick: 3, paper: 5}}
    kind: iterative
    label: iterative (nearly regular)
    degree: 5
    clustering: 0.3
  poisson: {<<: *fewer, kind: poisson, mean_degree: 5}
  big_v_poisson: {kind: big_v, label: Big-V (Poisson degrees), from: poisson, clustering: 0.3}
  negative_binomial: {<<: *fewer, kind: degree_sequence, degree: {negative_binomial: {mean: 4, r: 5}}}
  big_v_negative_binomial:
    kind: big_v
    label: Big-V (negative binomial, mean 4)
    from: negative_binomial
    clustering: 0.3
    accept: strict
  rising: {kind: big_v, from: poisson, replicates: 3, clustering: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6]}

epidemics:
  base:
    <<: &rates {tau: 1, gamma: 1, initial_fraction: 0.01, t_max: 15, points: 301}
    runs: {quick: 20, paper: 5} # small networks need more runs to resolve an error of 0.01
    networks: &generators
      - unclustered
      - hyperstub
      - locales
      - big_v
      - motif_decomposition
      - iterative
      - big_v_poisson
      - big_v_negative_binomial
      - group_based
      - spatial
    models: [mass_action, pairwise, clustered_pairwise, motif_pairwise, ebcm, clustered_pgf,
      effective_degree, clustered_effective_degree, subgraph, locale, motif_closure, extracted]
  sis:
    <<: *rates
    process: sis
    runs: {quick: 2, paper: 1}
    networks: *generators
    models: [mass_action, pairwise, clustered_pairwise, effective_degree, motif_closure]
  rising:
    <<: *rates
    runs: {quick: 20, paper: 10}
    networks: &levels [poisson, rising]
    models: [ebcm, clustered_pairwise, clustered_pgf, clustered_effective_degree, motif_closure, extracted]
measures: {}

assumed:
  - τ = γ = 1, with 1% of nodes infected at the start and no shift in time.
  - The endemic level is the mean prevalence from t = 7.5 to 15.

items:
  fig1:
    caption: The error of every model of SIR in (a) prevalence, (b) peak height and (c) final size, on networks from each generator aimed at clustering 0.3, with an unclustered network for reference. The mean degree is 5 unless stated. A blank means that the model does not apply.
    networks: *generators
    epidemics: [base]
    extra: true
  fig2:
    caption: The error of every model of SIS in (a) the endemic level and (b) prevalence, on the networks of Fig. 1.
    networks: *generators
    epidemics: [sis]
    extra: true
  fig3:
    caption: The error of models of SIR in (a) prevalence and (b) final size, as Big-V raises the clustering of Poisson networks of mean degree 5. Bars of one standard error may be smaller than the markers.
    networks: *levels
    epidemics: [rising]
    extra: true
