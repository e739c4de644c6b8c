lists:
  customers:
    title: Scheduling coordinators, and the account RRP
    id: customer
    attributes:
      name: {type: text}
      kind: {one_of: [customer, account]}

  resources:
    title: Loads and generators, and the interface points of exports and imports
    id: resource
    alias: account_code
    attributes:
      customer: {refers_to: customer}
      kind: {one_of: [load, generator], shared: yes}
      node: {refers_to: node, shared: yes}
      region: {refers_to: region}
      fuel: {type: text, optional: yes}
      capacity: {unit: MW, optional: yes}
      minimum: {unit: MW, default: 0, title: The least that a generator can be dispatched down to}
      ramp_rate: {unit: MW/min, optional: yes}
      external: {type: yes/no, default: no, title: "An interface point, which has no meter"}
      intermittent: {type: yes/no, default: no, title: "It cannot follow dispatch, as wind cannot"}
      zone: {refers_to: zone, optional: yes, title: The load zone that it is in}
      reserve_region: {refers_to: region, optional: yes, title: Another region to which it has transmission for reserves}
      delivery_cost: {unit: USD/MWh, default: 0, title: The cost of that transmission}
      account_code: {type: text, optional: yes, title: "Its name in EIDE messages, if that is not its id"}

  schedules:
    title: Schedules from one generator to one load
    id: schedule
    attributes:
      customer: {refers_to: customer}
      source: {refers_to: resource}
      sink: {refers_to: resource}
      right: {refers_to: right, optional: yes, title: The CTR that it uses}
      losses: {one_of: [money, in_kind], default: money}
      dynamic: {type: yes/no, default: no, title: Its customer tracks its own load}

  rights:
    title: Congestion rights
    id: right
    attributes:
      customer: {refers_to: customer}
      kind: {one_of: [FTO, CTR]}
      source_node: {refers_to: node}
      sink_node: {refers_to: node}

  hub_weights:
    title: The nodes of each trading hub
    id: hub_weight
    attributes:
      hub: {refers_to: hub}
      node: {refers_to: node}
      weight: {type: number}

dimensions:
  node: {title: A point of the network}
  region: {title: A reserve location}
  hub: {title: A trading hub}
  zone: {title: A load zone}
  product:
    title: A reserve product
    members: [regulation, spinning, supplemental, replacement]
  market:
    title: The day-ahead market or the real-time one
    members: [day_ahead, real_time]

methods:
  direct:
    title: Direct
    source: RTO West 3.8
    direct: yes
  load_ratio:
    title: Metered load
    source: RTO West 5.8.1
    weight: sum(load_meter, by resource.customer)
