# What every day's settlement reads. The inputs of deployment, reserve sharing and the auction are beside their rules.
inputs:
  load_meter:
    title: Metered load
    unit: MWh
    by: [resource]
    every: hour
    only_for: resource.kind == "load" and not resource.outside
    fed_by: [PutMeter, MeterFile]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  generation_meter:
    title: Net metered output
    unit: MWh
    by: [resource]
    every: hour
    only_for: resource.kind == "generator" and not resource.outside
    fed_by: [PutMeter, {kind: MeterFile, sign: reversed}]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  site_meter:
    title: Net metered output of a unit or site that resources share
    unit: MWh
    by: [meter_point]
    every: hour
    only_for: meter_point.kind == "generation"
    fed_by: [PutMeter, {kind: MeterFile, sign: reversed}]
    sent_by: owner
    sent_between: [-20000 MWh, 20000 MWh]
  scheduled_energy:
    title: Scheduled energy
    unit: MW
    by: [schedule]
    every: hour
    fed_by: PutSchedule
    sent_by: owner
    sent_between: [0 MW, 20000 MW]
    sent_for: >
      (schedule.source.customer otherwise schedule.customer) == schedule.customer
      and (schedule.sink.customer otherwise schedule.customer) == schedule.customer
    sent_until: start_of(hour)
  instructed_energy:
    title: Balancing energy that the operator instructed, positive for more output
    description: A load's shortfall takes no account of an instruction, so one would pay it twice for the same energy.
    unit: MWh
    by: [resource]
    every: hour
    missing: zero
    only_for: resource.kind == "generator"
  imbalance_price:
    title: Locational imbalance price
    unit: USD/MWh
    by: [node]
    every: hour
    visible: public
  reserve_award:
    title: Reserve awarded
    unit: MW
    by: [resource, product]
    every: hour
    missing: zero
    must_arrive: {along_with: offers}
  reserve_price:
    title: Clearing price of reserve, for each MW and hour
    unit: USD/MWh
    by: [region, product]
    every: hour
    visible: public
