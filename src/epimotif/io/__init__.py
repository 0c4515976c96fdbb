"""Files: users' networks, exports and the HDF5 store."""
