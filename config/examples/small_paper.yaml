# A paper of your own: this file says what to compute, and small_paper.py how to draw it.
name: small_paper
title: Clustering lowers the peak more than the size
parameters:
  nodes: 3000
  replicates: 10

networks:
  random: {kind: regular, nodes: $nodes, degree: 5, replicates: $replicates}
  rewired: {kind: big_v, from: random, clustering: [0.1, 0.2, 0.3, 0.4]}
epidemics:
  base: {tau: 1, gamma: 1, initial_fraction: 0.01, runs: 20, t_max: 15}
models: []

items:
  fig1:
    function: small_paper.py:peaks
    caption: The peak of each run against the clustering of its network, with the means.
  table1:
    function: small_paper.py:sizes
    caption: The mean final size and peak on each kind of network, as shares of the nodes.
