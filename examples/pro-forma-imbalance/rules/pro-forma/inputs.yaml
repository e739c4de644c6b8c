lists:
  resources:
    title: Loads and generators
    id: resource
    attributes:
      customer: {refers_to: customer}
      kind: {one_of: [load, generator]}
      intermittent: {type: yes/no, default: no, title: "Its output follows the weather, as wind and sun do"}

inputs:
  scheduled: {title: Scheduled load or output, unit: MW, by: [resource], every: hour}
  metered: {title: Metered load or output, unit: MWh, by: [resource], every: hour}
  incremental_cost: {title: The provider's cost of more energy, unit: USD/MWh, every: hour, visible: public}
  decremental_cost: {title: What the provider saves on less energy, unit: USD/MWh, every: hour, visible: public}
