# What is in the network. Anything at another node is rejected alone, and counts in no one's losses or room.
inputs:
  network_point:
    title: 1 for each point of the network on which the day's latest stage cleared. The stages write it.
    by: [node]
    every: day
    replaces: []
    visible: public

determinants:
  has_network:
    title: Whether any stage of the day was cleared here, on a network
    source: &points RTO West 1.3
    visible: public
    formula: any(exists(network_point))
  is_connected:
    title: Whether a resource's node is in the network. With no network, every node is taken to be.
    source: *points
    formula: not has_network or exists(network_point at resource.node)
