# Costs that are passed on to a supplier, and its part in reserve sharing.
lists:
  penalties:
    title: Penalties that BPA incurred through a supplier's strike
    description: The event `pass_on` of a strike records them, or they can be imported.
    id: penalty
    event_time: time
    attributes:
      customer: {refers_to: customer}
      time: {type: time, title: It is billed on this day}
      amount: {unit: USD}
  installations:
    title: BPA's costs of telemetry, monitoring and control for a supplier or its customer
    description: The event `bill_installation` of a supplier's case records them, or they can be imported.
    id: installation
    event_time: time
    attributes:
      customer: {refers_to: customer}
      time: {type: time, title: It is billed on this day}
      amount: {unit: USD}

inputs:
  sharing_delivered:
    title: Reserve energy that the control area delivered to the Reserve Sharing Group
    unit: MWh
    every: hour
    missing: zero
    visible: public
  sharing_received:
    title: Reserve energy that the control area received from the group
    unit: MWh
    every: hour
    missing: zero
    visible: public
  sharing_index:
    title: The index that the Northwest Power Pool's procedures name
    source: BPA Operating Reserves B.8 and H
    unit: USD/MWh
    every: hour
    visible: public

determinants:
  sharing_ratio:
    title: The allocation ratio of a supplier whose part in reserve sharing BPA administers
    source: BPA Operating Reserves C.22 and C.23
    formula: allocation_ratio where customer != default_provider and not customer.sharing_member

billing:
  own_fees:
    title: Charges that BPA keeps, and does not pass on
    source: BPA Operating Reserves A.1 and C.5
    value: [OR-SPIN, OR-SUPP, OR-INSTALL]
