name: house2010
title: House (2010). Exact epidemic dynamics for generally clustered, complex networks
seed: 2010
parameters:
  tau: 3  # the highest rate of Fig. 1, and the lowest of Fig. 2
  gamma: 1
  degree: 4  # in Fig. 1. Fig. 2 has one less.

networks:
  envelope_100: &envelope
    kind: locales
    label: envelope, N = 100
    nodes: 100
    replicates: {quick: 10, paper: 100}
    subnets: [{shape: diamond, stubs: [$degree - 3, $degree - 3, $degree - 2, $degree - 2]}]
  envelope_1000: {<<: *envelope, label: "envelope, N = 1000", nodes: 1000}
  # The paper only solves these two. They are simulated as well, to test that it does so exactly.
  unclustered: &cubic
    kind: locales
    label: {published: three stubs at each node, changed: "${degree - 1} stubs at each node"}
    nodes: {quick: 30000, paper: 150000}
    replicates: 10
    subnets: [{shape: node, stubs: $degree - 1}]
  triangles:
    <<: *cubic
    label: {published: triangles with one stub at each node, changed: "triangles, degree ${degree - 1}"}
    subnets: [{shape: triangle, stubs: $degree - 3}]

epidemics:
  # 100 networks, 50 rates and 200 runs make the paper's 10^6 outbreaks.
  outbreaks:
    tau: {start: $tau / 50, stop: $tau, step: $tau / 50}
    gamma: $gamma
    runs: {quick: 40, paper: 200}
    curves: false
    coupled: true
    networks: [envelope_100, envelope_1000]
    models: []
  major: {tau: [$tau / 2, $tau], gamma: $gamma, runs: 100, outbreak: 0.1, curves: false, networks: [envelope_100, envelope_1000], models: []}
  courses:
    tau: [$tau, "${4 * tau / 3}", "${5 * tau / 3}", "${6 * tau / 3}", "${8 * tau / 3}", "${10 * tau / 3}", "${12 * tau / 3}", "${14 * tau / 3}", "${17 * tau / 3}", "${20 * tau / 3}"]
    gamma: $gamma
    initial_fraction: 0.001
    runs: {quick: 2, paper: 10}
    t_max: {published: 12, changed: auto}
    points: 1201
    networks: [unclustered, triangles]
    models: [locale, printed_locale]
measures: {}

assumed:
  - In Fig. 1, τ runs from 0.06 to 3, each outbreak has one index case, and the outbreaks are spread over many networks. Each run is made once for all τ.
  - Agreement with Fig. 1's lines is tested at τ = 1.5 and 3, on outbreaks whose prevalence reaches 10%. A line agrees if its error is less than half the gap between simulation and the regular graph.
  - In Fig. 2, τ runs from 3 to 20 and one node in 1,000 is infected at the start. Its claim of higher peaks is tested with up to 10% infected, and τ up to 200.
  - In the envelope network, the diamond's nodes of degree 3 have n - 3 stubs and the others n - 2.

items:
  fig1:
    caption: The two locales of the envelope network (a, b), and the final size of every outbreak on networks of 100 (c) and 1,000 nodes (d). Lines are large-network predictions for three ${degree}-regular networks, exact and from Eq. 10 as printed. Circles are the mean size of outbreaks that infect over a quarter of the nodes, in the upper two thirds of the range of τ. The strips beneath subtract the ${degree}-regular line, and magnify what is left.
    networks: [envelope_100, envelope_1000]
    epidemics: [outbreaks]
  fig2:
    caption:
      published: A neighbourhood in an unclustered (a) and a triangle-based (b) 3-regular network, and their exact epidemic curves (c, d). Peak times (blue) and heights (red) are projected onto the floor and the wall. Overlaid at three rates (e), the peaks on triangles are later but, with this small seed, lower. The curves follow Eq. 37 as corrected.
      changed: A neighbourhood in an unclustered (a) and a triangle-based (b) ${degree - 1}-regular network, and their exact epidemic curves (c, d). Peak times (blue) and heights (red) are projected onto the floor and the wall. The curves at three rates are overlaid in (e), with dots at their peaks. They follow Eq. 37 as corrected.
    networks: [unclustered, triangles]
    epidemics: [courses]
  eq38:
    caption: The locale reproduction number of the envelope network, derived symbolically from Eq. 7 and as printed in Eq. 38, as a polynomial in τ over a common denominator, with the threshold that each gives for n = 4.
    extra: true
