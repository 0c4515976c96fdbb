# A contact network from a file, beside null networks with the same degrees.
name: contacts
networks:
  observed: {kind: file, path: contacts.csv}
  unclustered: {kind: unclustered, from: observed, replicates: 10}
  reclustered: {kind: reclustered, from: observed, replicates: 10}
epidemics:
  base: {tau: 0.3, gamma: 1, initial_fraction: 0.05, runs: 200, t_max: 12}
