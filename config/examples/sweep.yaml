# How clustering moves the threshold: one run of Big-V, and a sweep over the transmission rate.
name: sweep
networks:
  random: {kind: poisson, nodes: 5000, mean_degree: 5, replicates: 10}
  clustered: {kind: big_v, from: random, clustering: [0.2, 0.4]}
epidemics:
  sir: {tau: {start: 0.1, stop: 1, step: 0.1}, initial_fraction: 0.01, runs: 10, curves: false}
  sis: {process: sis, tau: [0.1, 0.2, 0.3, 0.5, 1], initial_fraction: 0.01, runs: 3, t_max: 30}
models: [clustered_pgf]
