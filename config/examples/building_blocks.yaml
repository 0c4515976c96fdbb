# Two networks with exact models: one of overlapping subgraphs, and one of disjoint subnets.
name: building_blocks
networks:
  paws:
    kind: hyperstub
    nodes: 15000
    replicates: 20
    subgraphs:
      - {shape: line, count: {poisson: 2}}
      - {edges: [[0, 1], [1, 2], [2, 0], [2, 3]], count: {poisson: 1}}
  households:
    kind: locales
    nodes: 15000
    replicates: 20
    subnets:
      - {shape: line, stubs: 2, share: 2}
      - {shape: K4, stubs: 2, share: 1}
epidemics:
  base: {tau: 1, gamma: 1, initial_fraction: 0.01, runs: 20, t_max: 15}
models: [ebcm, clustered_pgf, subgraph, locale]
