# What four-node motifs do to an epidemic, at equal degrees and clustering (docs/motifs.md).
name: motifs
title: One motif at a time
parameters:
  nodes: 3000
  replicates: 10

networks:
  triangles: &dial
    kind: with_motifs
    label: triangles alone
    from: random
    clustering: 0.15
    squares: 0
    diamonds: 0
    complete: 0
  squares: {<<: *dial, label: more squares, squares: 0.5}
  diamonds: {<<: *dial, label: more diamonds, diamonds: 0.2}
  complete: {<<: *dial, label: more complete graphs, complete: 0.1}

  # ritchie2014's three generators at clustering 0.4, each with its look-alikes
  random: &regular {kind: regular, nodes: $nodes, replicates: $replicates, degree: 5}
  ccm: {<<: *regular, kind: clustered_configuration, label: CCM, clustering: 0.4}
  like_ccm: {kind: lookalike, label: like CCM, from: ccm}
  big_v: {kind: big_v, label: Big-V, from: random, clustering: 0.4, accept: strict}
  like_big_v: {kind: lookalike, label: like Big-V, from: big_v}
  md: {<<: *regular, kind: motif_decomposition, label: MD, clustering: 0.4}
  like_md: {kind: lookalike, label: like MD, from: md}

epidemics:
  dials: &sir
    r0: 1.7
    calibrate_on: random
    initial_fraction: 0.01
    t_max: 25
    runs: 200
    networks: [triangles, squares, diamonds, complete]
  generators: {<<: *sir, networks: [ccm, like_ccm, big_v, like_big_v, md, like_md]}
models: []
