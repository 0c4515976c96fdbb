name: ritchie2016
title: "Ritchie, Berthouze and Kiss (2016). Beyond clustering: mean-field dynamics on networks with arbitrary subgraph composition"
seed: 2016
parameters:
  nodes: {quick: 6000, paper: 15000}
  replicates: {quick: 60, paper: 500}
  tau: 1
  gamma: 1
  mean_degree: 4  # in Figs. 4 to 6. The variance is twice that, and the clustering 1 / (1 + that).

networks:
  diamonds: &hyperstub
    kind: hyperstub
    nodes: $nodes
    replicates: $replicates
    label: one of each diamond corner
    subgraphs: [{shape: diamond, orbits: [1, 1]}]
  line_and_squares:
    <<: *hyperstub
    label: one line, two squares
    subgraphs: [{shape: line, count: 1}, {shape: square, count: 2}]
  null_1: &configuration
    kind: configuration
    nodes: $nodes
    replicates: $replicates
    label: no loops, degree 2 Pois(${mean_degree / 2})
    degree: {poisson: $mean_degree / 2, scale: 2}
  null_1_twin: {<<: *configuration, label: "no loops, second sample"}  # for the controls
  null_4:
    <<: *configuration
    label:
      published: no loops, degree Pois(3) + 5 Pois(1/5)
      changed: no loops, degree Pois(${0.75 * mean_degree}) + 5 Pois(${mean_degree / 20})
    degree: {sum: [{poisson: $mean_degree * 0.75}, {poisson: $mean_degree / 20, scale: 5}]}
  squares: {<<: *hyperstub, label: squares, subgraphs: [{shape: square, count: {poisson: $mean_degree / 2}}]}
  pentagons: {<<: *hyperstub, label: pentagons, subgraphs: [{shape: pentagon, count: {poisson: $mean_degree / 2}}]}
  hexagons: {<<: *hyperstub, label: hexagons, subgraphs: [{shape: hexagon, count: {poisson: $mean_degree / 2}}]}
  # Models 1 to 4: the solver of section 2.2 finds their counts.
  triangles: &matched
    kind: matched_hyperstub
    nodes: $nodes
    replicates: $replicates
    mean_degree: $mean_degree
    variance: $mean_degree * 2
    clustering: ${1 / (mean_degree + 1)}
    label: triangles
    shapes: [triangle]
  k4: {<<: *matched, label: lines and K4, shapes: [line, K4]}
  k5: {<<: *matched, label: lines and K5, shapes: [line, K5]}
  k6: {<<: *matched, label: lines and K6, shapes: [line, K6]}

epidemics:
  base:
    tau: $tau
    gamma: $gamma
    initial_infected: 1
    runs: 1
    outbreak: {published: 0.05, changed: null}  # a slower epidemic may never reach it
    align: 0.01
    t_min: {published: -2, changed: "${-2 / tau}"}
    t_max: {published: 12, changed: auto}
    points: {published: 281, changed: 801}
models: [subgraph, ebcm, motif_pairwise]
measures: {}
measured: 60  # Measures serve only to check the designs, and as the degrees and loops of the models.

assumed:
  - Runs and ODE solutions are shifted in time so that prevalence first reaches 1% at t = 0.
  - Counts that do not fill whole subgraphs are repaired with the least change, where the paper draws them again.
  - Every network is simulated, but only the first 60 of each kind are measured.
  - The pairwise model closed at four nodes is cited but not given; ours is a reconstruction.

items:
  fig1:
    caption: Five subgraphs, with their 17 positions numbered. Positions of one colour within a subgraph form an orbit.
  fig2:
    caption: How the outside force on a position arises. A susceptible node (red) is infected through any of its subgraphs at the rates T, and then exposes the triangles that make up its excess degree Δ.
  fig3:
    caption: Mean simulated prevalence on two 5-regular networks, with the subgraph model and the pairwise model closed at four nodes as markers. Bands are 95% intervals of the mean.
    networks: [line_and_squares, diamonds]
    epidemics: [base]
  fig4:
    caption: Mean simulated prevalence on networks with one degree distribution, built from no loops or from cycles of three to six nodes. Markers show the subgraph model for no loops and for triangles. Bands are 95% intervals of the mean.
    networks: [null_1, hexagons, pentagons, squares, triangles]
    epidemics: [base]
  fig5:
    caption: Mean simulated prevalence on four networks designed for mean degree ${mean_degree}, variance ${2 * mean_degree} and clustering ${1 / (mean_degree + 1)}, and built from ever larger cliques. Markers show the subgraph model for the smallest and the largest. Bands are 95% intervals of the mean.
    networks: [triangles, k4, k5, k6]
    epidemics: [base]
  fig6:
    caption: Mean simulated prevalence on unclustered networks with the degree distributions of the two extremes of Fig. 5, which differ only beyond the second moment. Markers show the subgraph model. Bands are 95% intervals of the mean.
    networks: [null_1, null_4]
    epidemics: [base]
  table1:
    caption: The variables of the subgraph model, how each is generated, and how many there are for a network of lines and triangles.
