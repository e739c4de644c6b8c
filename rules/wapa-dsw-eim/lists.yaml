lists:
  customers:
    title: Transmission customers, and the projects that carry what is not passed to them
    id: customer
    attributes:
      name: {type: text}
      kind: {one_of: [customer, project]}

  resources:
    title: Loads and generators in the balancing authority area
    id: resource
    alias: account_code
    attributes:
      customer: {refers_to: customer}
      kind: {one_of: [load, generator]}
      node: {refers_to: node}
      participating: {type: yes/no, title: Settles with the market operator itself}
      capacity: {unit: MW, optional: yes, title: A reading above it is flagged}
      variable: {type: yes/no, default: no, title: "Its output follows the weather, as wind and sun do"}
      forecast_method: {one_of: [authority, own, market_operator], optional: yes, title: Who forecasts it}
      account_code: {type: text, optional: yes, title: "Its name in EIDE messages, if that is not its id"}

  tags:
    title: Interchange schedules
    id: tag
    attributes:
      customer: {refers_to: customer}
      kind: {one_of: [import, export, wheel]}
      import_node: {refers_to: node, optional: yes}
      export_node: {refers_to: node, optional: yes}

dimensions:
  node:
    title: A pricing node
  leg:
    title: The side of a tag that enters or leaves the area
    members: [import, export]
  project:
    title: A transmission project
    members_of: customers
  charge_code:
    title: A code on the market operator's bill
    members_of: charge_types
