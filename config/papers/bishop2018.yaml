name: bishop2018
title: Bishop, Kiss and House (2018). Consistent approximation of epidemic dynamics on degree-heterogeneous clustered networks
seed: 2018
parameters:
  nodes: {quick: 20000, paper: 100000}
  replicates: {quick: 4, paper: 20}
  tau: 2
  gamma: 1
  small_gamma: 0.01  # in the lower row of Fig. 7
  mean_degree: 4
  dispersion: 5  # r of the negative binomial
  clustering: 0.3  # the highest of six levels

networks:
  regular: {<<: &size {nodes: $nodes, replicates: $replicates}, kind: regular, label: "${mean_degree}-regular", degree: $mean_degree}
  poisson: {<<: *size, kind: poisson, label: Erdős-Rényi, mean_degree: $mean_degree}
  negative_binomial:
    <<: *size
    kind: degree_sequence
    label: negative binomial
    degree: {negative_binomial: {mean: $mean_degree, r: $dispersion}}
  regular_v: &big_v
    kind: big_v
    from: regular
    clustering: [$clustering / 6, $clustering / 3, $clustering / 2, "${2 * clustering / 3}", "${5 * clustering / 6}", $clustering]
    centre: triples
    accept: strict
  poisson_v: {<<: *big_v, from: poisson}
  negative_binomial_v: {<<: *big_v, from: negative_binomial}

epidemics:
  base: &base {tau: $tau, gamma: $gamma, initial_infected: 5, runs: 5, align: 0.005, t_max: {published: 8, changed: auto}, points: 321}
  four_node: # for the extra figure only
    <<: *base
    networks: &most_clustered ["regular_v_${clustering}", "poisson_v_${clustering}", "negative_binomial_v_${clustering}"]
    models: [clustered_effective_degree, clustered_pgf, motif_closure]
  # Fig. 7's smallest errors are lost in the noise of the paper's 100 runs, so these make more.
  most_runs:
    <<: *base
    runs: {quick: 10, paper: 50}
    networks: ["poisson_v_${clustering / 6}", "negative_binomial_v_${clustering / 6}"]
    models: &new [clustered_effective_degree]
  # On regular networks the exponent is near 1.9. To tell that from 2 needs an interval of ±0.06, and
  # this one error, about 0.0036 where single runs spread by 0.0085, makes nearly all of its width.
  regular_runs: {<<: *base, runs: {quick: 10, paper: 280}, networks: ["regular_v_${clustering / 6}"], models: *new}
  more_runs: {<<: *base, runs: {quick: 5, paper: 20}, networks: ["regular_v_${clustering / 3}", "poisson_v_${clustering / 3}", "negative_binomial_v_${clustering / 3}"], models: *new}
  # For the conjecture that errors are O(φ²) when recovery is slow
  small_gamma: {<<: *base, gamma: $small_gamma, t_max: {published: 8, changed: "${64 / (tau * mean_degree)}"}, networks: [regular_v, poisson_v, negative_binomial_v]}
# ebcm ignores clustering. It is the control that the tests of the new model must reject.
models: [clustered_effective_degree, clustered_pgf, printed_clustered_pgf, ebcm]
measures: {}

assumed:
  - Runs start from five index cases, and the ODEs from the same fraction. Both are shifted to where prevalence first reaches 0.5%, which is 500 nodes at the published size.
  - Nodes of degree 0 are kept. Graphs with given degrees are sampled by edge swaps, not by the method that the paper cites.
  - The error in Fig. 7 is the largest over time in prevalence; its guide lines pass through the error at φ = 0.3. Small γ means 0.01. At γ = 1 it rests on ten times the paper's runs at φ = 0.05 (56 times on regular networks), and four times at 0.1.

items:
  fig1:
    caption: Stubs (1) paired with defects (2) and without (3); an edge swap (4, 5); and a Big-V rewiring (6, 7).
  fig2:
    caption: Flows into and out of the stars S(s, i) and I(s, i) of the effective degree model.
  fig3:
    caption: A neighbour of a star's centre is infected from within the star (1) or from outside it (2).
  fig4:
    caption: ${mean_degree}-regular networks. At each level of clustering, mean simulated prevalence with the new model and the clustered PGF model, and beneath it their errors against time. The last panels give the largest error, before and after the best shift in time. Bands and bars are 95% intervals. Eq. 24 of the PGF model is drawn as printed and as corrected, since we cannot know which the authors ran.
    networks: [regular, regular_v]
    epidemics: [base]
  fig5:
    caption: As Fig. 4, for Erdős-Rényi networks of mean degree ${mean_degree}.
    networks: [poisson, poisson_v]
    epidemics: [base]
  fig6:
    caption: As Fig. 4, for negative binomial degrees with mean ${mean_degree} and r = ${dispersion}.
    networks: [negative_binomial, negative_binomial_v]
    epidemics: [base]
  fig7:
    caption: The largest error of the clustered effective degree model against clustering, with guide lines of order φ, φ² and φ³ and the fitted exponent with its 95% interval. The upper row has γ = ${gamma}, and the lower γ = ${small_gamma}. A bar that includes zero runs off the foot of its panel.
    networks: [regular_v, poisson_v, negative_binomial_v]
    epidemics: [base, most_runs, regular_runs, more_runs, small_gamma]
  fig8:
    caption: The four-node closure with classes of nodes, motif_closure, beside the paper's models at φ = ${clustering}. Mean prevalence is above, and each model's error beneath it. No verdict rests on it.
    networks: *most_clustered
    epidemics: [four_node]
    extra: true
  table1:
    caption: The triangles that could form around a node with s susceptible and i infected neighbours, derived by counting.
