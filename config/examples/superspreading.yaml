# Does clustering matter more with superspreading, and what do silent cases cost isolation?
# See docs/cases.md.
name: superspreading
title: A COVID-like disease, with superspreading and with silent cases
parameters:
  nodes: 20000
  disease: covid  # so that the page counts time in days

# Rewiring keeps every degree, so at one τ all of these have the same R0.
networks:
  random: {kind: poisson, nodes: $nodes, mean_degree: 10, replicates: 4}
  clustered: {kind: big_v, from: random, clustering: [0.1, 0.2, 0.3, 0.4]}

epidemics:
  alike: &covid
    process: seir
    latent_period: {gamma: {mean: 3, shape: 4}}
    infectious_period: {gamma: {mean: 5, shape: 4}}
    r0: 2.5
    calibrate_on: random
    initial_fraction: 0.005
    runs: 50
    t_max: 120
  superspreading:
    <<: *covid
    infectiousness: {gamma: {mean: 1, shape: 0.3}}
  # Silent cases differ in one thing only: they are never detected.
  control:
    <<: *covid
    networks: [random]
    scenarios:
      all seen: {isolate: &isolation {delay: 2}}
      a third silent: {isolate: *isolation, case_types: {silent: {probability: 1/3, detectable: false}}}
models: [renewal]

items:
  fig1:
    function: superspreading.py:answers
    caption: >-
      The attack rate at R₀ = 2.5: as clustering rises, and on the unclustered network with isolation.
      Its standard errors are smaller than the markers.
