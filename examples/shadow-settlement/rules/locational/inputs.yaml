lists:
  customers:
    title: Market participants
    id: customer
    attributes:
      name: {type: text}

dimensions:
  location: {title: A node or zone}
  component:
    title: A part of the price
    members: [energy, congestion, loss]

inputs:
  net_interchange:
    title: What a participant injected at a location, less what it withdrew
    unit: MWh
    by: [customer, location]
    every: hour
    missing: zero
    must_arrive: {}
  component_price:
    title: The parts of the day-ahead price
    unit: USD/MWh
    by: [location, component]
    every: hour
    visible: public

methods:
  direct:
    title: Direct
    source: ISO New England report SR_DALOCSUM
    direct: yes
