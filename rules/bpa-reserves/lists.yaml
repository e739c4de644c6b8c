lists:
  customers:
    title: Transmission customers, suppliers, and the default provider
    id: customer
    attributes:
      name: {type: text}
      kind: {type: text, optional: yes}
      spinning_supplier: {refers_to: customer, default: BPA}
      supplemental_supplier: {refers_to: customer, default: BPA}
      sharing_member: {type: yes/no, default: no, title: A supplier that is in the Reserve Sharing Group itself}
      independent: {type: yes/no, default: no, title: "Covers its own contingencies, and has no requirement"}

  resources:
    title: Loads and generators
    id: resource
    alias: account_code
    attributes:
      customer: {refers_to: customer}
      kind: {one_of: [load, generator]}
      outside: {type: yes/no, default: no, title: "In another control area, and listed only to supply reserves"}
      account_code: {type: text, optional: yes, title: "Its name in EIDE messages, if that is not its id"}

dimensions:
  client:
    title: A customer, as one that a supplier may serve
    members_of: customers

parameters:
  default_provider:
    title: The customer that supplies whoever has no other supplier
    source: BPA Operating Reserves B.3.b
    refers_to: customer
    value: BPA
