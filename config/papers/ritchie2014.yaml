name: ritchie2014
title: Ritchie, Berthouze, House and Kiss (2014). Higher-order structure and epidemic dynamics in clustered networks
seed: 2014
parameters:
  nodes: 1998
  replicates: {quick: 3, paper: 20}
  tau: 1  # Fig. 11 runs from a tenth of it to three times as much
  gamma: 1
  degree: 5
  low_clustering: 0.2
  clustering: 0.4
  high_clustering: 0.8

networks:
  random: &regular {kind: regular, label: random, nodes: $nodes, replicates: $replicates, degree: $degree}
  square:
    kind: hyperstub
    label: two squares at each node
    nodes: $nodes
    replicates: $replicates
    subgraphs: [{shape: line, count: $degree - 4}, {shape: square, count: 2}]
  "ccm_${low_clustering}": &ccm {<<: *regular, kind: clustered_configuration, label: "CCM ${low_clustering}", clustering: $low_clustering}
  "ccm_${clustering}": {<<: *ccm, label: "CCM ${clustering}", clustering: $clustering}
  big_v: {kind: big_v, label: Big-V, from: random, clustering: &levels [$low_clustering, $clustering, $high_clustering], accept: strict}
  "md_${low_clustering}": &md {<<: *regular, kind: motif_decomposition, label: "MD ${low_clustering}", clustering: $low_clustering}
  "md_${clustering}": {<<: *md, label: "MD ${clustering}", clustering: $clustering}
  "md_${high_clustering}": {<<: *md, label: "MD ${high_clustering}", clustering: $high_clustering}
  twin: {kind: big_v, label: "Big-V ${clustering}, second sample", from: random, clustering: $clustering, accept: strict}
  # Shows how much Table 2 depends on the acceptance rule
  ties: {kind: big_v, label: Big-V accepting ties, from: random, clustering: *levels, accept: ties}
  # A second sample of md_0.4: the control that a test of "these networks differ" must not pass
  md_twin: {<<: *md, label: "MD ${clustering}, second sample", clustering: $clustering}
  # These two show the causes of misses. One lets cliques share an edge. The other has the same
  # cliques as ccm_0.2, but a node with a clique also has lines, so it is in one piece.
  ccm_merged: {<<: *ccm, label: "CCM ${clustering}, merging repeated edges", clustering: $clustering, merge: true}
  ccm_joined:
    kind: hyperstub
    label: {published: "CCM 0.2, in one piece", changed: cliques with lines}
    nodes: $nodes
    replicates: $replicates
    mixture:
      - {probability: 0.5, subgraphs: [{shape: K4, count: 1}, {shape: line, count: $degree - 3}]}
      - {probability: 0.5, subgraphs: [{shape: triangle, count: 1}, {shape: line, count: $degree - 2}]}

  picture_random: {kind: regular, nodes: 400, degree: $degree}
  picture_ccm: {<<: *ccm, label: CCM, nodes: 400, replicates: 1, clustering: $clustering}
  picture_big_v: {kind: big_v, label: Big-V, from: picture_random, clustering: $clustering, accept: strict}
  picture_md: {<<: *md, label: MD, nodes: 400, replicates: 1, clustering: $clustering}

epidemics:
  sir: &course
    process: sir
    tau: $tau
    gamma: $gamma
    initial_infected: 5
    runs: {quick: 30, paper: 100}
    t_max: {published: 15, changed: auto}
    points: 301
    networks: [random, square, "ccm_${low_clustering}", "ccm_${clustering}", big_v, "md_${low_clustering}", "md_${clustering}", "md_${high_clustering}", md_twin]
  sis: {<<: *course, process: sis}
  sir_sweep: &sweep
    process: sir
    tau: {start: $tau * 0.1, stop: $tau * 3, step: $tau * 0.15}
    gamma: $gamma
    initial_infected: 5
    runs: {quick: 5, paper: 10}
    curves: false
    coupled: true
    networks: ["ccm_${low_clustering}", big_v, "md_${low_clustering}", "ccm_${clustering}", "md_${clustering}", "md_${high_clustering}", md_twin, ties, ccm_joined]
  sis_sweep:
    <<: *sweep
    process: sis
    t_max: ${40 / gamma}
    endemic_from: ${20 / gamma}
    networks: &with_twin ["ccm_${low_clustering}", big_v, "md_${low_clustering}", "ccm_${clustering}", "md_${clustering}", "md_${high_clustering}", md_twin]
  # Fig. 11 does not give its number of index cases. These test whether a verdict turns on it.
  sir_seeded:
    <<: *sweep
    initial_infected: 20
    networks: &clustered ["ccm_${low_clustering}", "big_v_${low_clustering}", "md_${low_clustering}", "ccm_${clustering}", "big_v_${clustering}", "md_${clustering}", "big_v_${high_clustering}", "md_${high_clustering}"]
  sis_seeded:
    <<: *sweep
    process: sis
    tau: {start: $tau * 0.1, stop: $tau * 0.7, step: $tau * 0.15}
    initial_infected: 20
    t_max: ${40 / gamma}
    endemic_from: ${20 / gamma}
    networks: ["ccm_${clustering}", "md_${clustering}"]
models: []

measures:
  local_clustering: {networks: *with_twin}
  betweenness: {networks: *with_twin}
  motifs: {networks: ["ccm_${low_clustering}", big_v, "md_${low_clustering}", "ccm_${clustering}", "md_${clustering}", "md_${high_clustering}", md_twin, square]}
  components:
    networks: ["ccm_${low_clustering}", big_v, "md_${low_clustering}", "ccm_${clustering}", "md_${clustering}", "md_${high_clustering}", md_twin, ccm_joined]
    p: [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.975]
    repeats: 5

assumed:
  - Big-V draws the centre of its chain uniformly. As the text says, it accepts only a strict rise in triangles.
  - The CCM is built as described, so at 0.2 its nodes with lines and its nodes with cliques form two separate components. Subgraphs that would repeat an edge are reselected.
  - Table 2 divides by induced paths, squares, diamonds and complete graphs; stars and paws are left out. Its sample size is not given, so we allow it the spread of one network.
  - Time courses run to t = 15. In Fig. 11 the endemic level is the mean prevalence from t = 20/γ to 40/γ, from five index cases, and runs that die out count as zero. Each run is made once for all τ. Its claims are also tested with 20 index cases.
  - An epidemic's speed is the time to reach half its highest prevalence.

items:
  fig1:
    caption: One Big-V rewiring. A chain of five nodes (a) loses its two end edges (b) and becomes a triangle and a separate edge (c). By the paper's caption the cut is refused if it would break a triangle (b′); our networks follow the text, which asks only that clustering rise.
  fig2:
    caption: What remains of a clique of four as its local edges (solid) become global stubs (dashed), with the rate at which each kind yields the next.
  fig3:
    caption: Four ways to share out a node's five stubs in the clustered configuration model.
  fig4:
    caption: ${degree}-regular networks of about 400 nodes with clustering ${clustering}, made in three ways. Colour shows local clustering, from red (low) to blue (high). Where the CCM's corners do not fill whole subgraphs, a few nodes have lines in their place.
    networks: [picture_ccm, picture_big_v, picture_md]
    pictures: true
  fig5:
    caption:
      published: The distribution of local clustering over the nodes, for each generator and level of clustering. The CCM's cliques never share an edge, so it cannot reach 0.8. Any outliers that it has at 0.4 come from the few nodes with lines in place of a clique, where the corners do not fill whole ones.
      changed: The distribution of local clustering over the nodes, for each generator and level of clustering. The CCM is left out at ${high_clustering}.
    networks: *clustered
  fig6:
    caption:
      published: The distribution of betweenness centrality over the nodes, for each generator and level of clustering. Each panel has its own scale. The CCM at 0.2 is two separate halves, so its paths are fewer and its betweenness lower. It cannot reach 0.8.
      changed: The distribution of betweenness centrality over the nodes, for each generator and level of clustering. Each panel has its own scale. The CCM is left out at ${high_clustering}.
    networks: *clustered
  fig7:
    caption: Cumulative distribution of component size, counting each component once, after each edge is removed with a probability pᵣ from 0.1 to 0.8. The CCM is left out at clustering ${high_clustering}.
    networks: *clustered
  fig8:
    caption: How many squares, diamonds and complete graphs a node belongs to, for each generator and level of clustering. The CCM is left out at ${high_clustering}.
    networks: *clustered
  fig9:
    caption: SIR and SIS prevalence on a random network and on one with two squares at each node. Neither has triangles, except by chance. Bands are 95% intervals of the mean.
    networks: [random, square]
    epidemics: [sir, sis]
  fig10:
    caption:
      published: Mean SIR (top) and SIS (bottom) prevalence at τ = γ = 1, for each generator and level of clustering. Bands are 95% intervals of the mean. The CCM at 0.2 is two separate halves, each with an epidemic of its own. It cannot reach 0.8.
      changed: Mean SIR (top) and SIS (bottom) prevalence at τ = ${tau} and γ = ${gamma}, for each generator and level of clustering. Bands are 95% intervals of the mean. The CCM is left out at ${high_clustering}.
    networks: *clustered
    epidemics: [sir, sis]
  fig11:
    caption:
      published: SIR final size (top) and SIS endemic level (bottom) against the transmission rate. Bands are 95% intervals of the mean. The CCM at 0.2 is two separate halves, and the index cases may miss one. It cannot reach 0.8.
      changed: SIR final size (top) and SIS endemic level (bottom) against the transmission rate. Bands are 95% intervals of the mean. The CCM is left out at ${high_clustering}.
    networks: *clustered
    epidemics: [sir_sweep, sis_sweep]
  table1:
    caption: Lines, triangles and complete graphs of four at a node of the clustered configuration model, as expected from its design. Published values, where they apply, are in brackets.
    networks: ["ccm_${low_clustering}", "ccm_${clustering}"]
  table2:
    caption: Closed four-node motifs as shares of all four-node paths and loops, counted uniquely. Closed is the sum of the other three. Published values, where they apply, are in brackets.
    networks: *clustered
  tableA1:
    caption: The five hypernodes of motif decomposition for cliques of four. Links and triangles are ordered counts. Published values are in brackets.
