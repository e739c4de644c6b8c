lists:
  customers:
    title: Transmission customers, and the accounts of others who are paid or billed
    id: customer
    attributes:
      name: {type: text}
      kind: {one_of: [customer, account]}
      trades_rights: {type: yes/no, default: yes, title: It is authorized to trade transmission rights}
      credit_limit: {unit: USD, default: 0, title: "What it may bid for rights, beyond its collateral"}

  resources:
    title: Loads and generators
    id: resource
    alias: account_code
    attributes:
      customer: {refers_to: customer}
      kind: {one_of: [load, generator]}
      node: {refers_to: node}
      region: {refers_to: region, title: "Where it is, or where an outside resource delivers"}
      fuel: {type: text, optional: yes}
      capacity: {unit: MW, optional: yes, title: Its reserve awards fit within this}
      ramp_rate: {unit: MW/min, optional: yes}
      outside: {type: yes/no, default: no, title: It lies in another control area}
      right: {refers_to: right, optional: yes, title: The right by which an outside resource delivers}
      account_code: {type: text, optional: yes, title: "Its name in EIDE messages, if that is not its id"}

  schedules:
    title: Energy schedules. A blank end lies outside the control area.
    id: schedule
    attributes:
      customer: {refers_to: customer}
      source: {refers_to: resource, optional: yes}
      sink: {refers_to: resource, optional: yes}
      firm: {type: yes/no}
      company: {refers_to: company, optional: yes, title: The owner whose access rate it pays}

  companies:
    title: Transmission owners. Give a new rate a new dated row.
    id: company
    attributes:
      customer: {refers_to: customer, title: Who is paid}
      rate: {unit: USD/MWh}

  black_start_contracts:
    title: Contracts for black start service
    id: contract
    attributes:
      customer: {refers_to: customer}
      monthly_amount: {unit: USD}

  delivery_points:
    title: Zones and other aggregated points of withdrawal inside the control area
    id: delivery_point

dimensions:
  node:
    title: A pricing node
  region:
    title: A congestion region. With only one, reserves are bought for the whole area.
  product:
    title: A reserve product
    members: [regulation, spinning, non_spinning]
