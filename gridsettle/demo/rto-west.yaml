# A small, made-up market on three buses, whose river line is congested in the evening. recipe.py says what each key means.
day: 2025-07-15
zone: America/Los_Angeles
story: >-
  The city's schedule from the dam crosses the congested line, so it pays the difference between the two nodes' prices.
highlight: {customer: CITY, charge_type: TUC-DA, at: "17:00"}

received: 2025-07-14T09:00-07:00
sequel:
  - at: 2025-07-14T12:05-07:00
    network:
      branches.csv:
        - [branch, from_bus, to_bus, reactance, rating]
        - [RIVER_LINE, GORGE, COAST, 0.05, 300]
        - [DESERT_LINE, BASIN, COAST, 0.05, 400]
        - [PLATEAU_LINE, BASIN, GORGE, 0.05, 400]
    network_for: dispatch
    scheduler: yes
    say: Schedules and bids have closed. The scheduler buys reserves, relieves the congestion, and posts prices in postings/.
    binding_in: day-ahead
    reports_at: [day_ahead_prices, redispatch, reserve_prices]
  - at: 2025-07-16T08:00-07:00
    samples: [expected_output.csv, actual_output.csv, eide-load-meters.xml, eide-generator-meters.xml]
    scheduler: yes
    say: Forecasts, telemetry and meters arrive. The scheduler dispatches and prices each five minutes.
    reports_at: [real_time_prices]
  - at: 2025-07-29T06:00-07:00
    scheduler: yes
    say: The scheduler makes the initial statements. This is the city's, which holds an old contract and an FTO.
    show: [statement, line]
  - at: 2025-08-04T06:00-07:00
    scheduler: yes
    say: The scheduler issues the week's invoices.
    show: [invoices]

lists:
  customers:
    - [customer, name, kind]
    - [CITY, City utility, customer]
    - [COOP, Rural cooperative, customer]
    - [HYDROCO, Hydro company, customer]
    - [THERMCO, Thermal company, customer]
    - [RRP, Replacement Revenue Pool, account]
  resources:
    - [resource, customer, kind, node, region, fuel, capacity, zone]
    - [CITY_LOAD, CITY, load, COAST, WEST, "", "", AREA]
    - [COOP_LOAD, COOP, load, BASIN, EAST, "", "", AREA]
    - [DAM, HYDROCO, generator, GORGE, WEST, hydro, 900, ""]
    - [GAS_PLANT, THERMCO, generator, COAST, WEST, gas, 400, ""]
    - [COAL_UNIT, THERMCO, generator, BASIN, EAST, coal, 400, ""]
  rights:
    - [right, customer, kind, source_node, sink_node]
    - [CITY_CONTRACT, CITY, CTR, GORGE, COAST]
    - [CITY_OPTION, CITY, FTO, GORGE, COAST]
  schedules:
    - [schedule, customer, source, sink, right]
    - [DAM_CITY, CITY, DAM, CITY_LOAD, CITY_CONTRACT]
    - [GAS_CITY, CITY, GAS_PLANT, CITY_LOAD, ""]
    - [COAL_COOP, COOP, COAL_UNIT, COOP_LOAD, ""]
  qualifications:
    - [qualification, resource, product]
    - [Q1, DAM, regulation]
    - [Q2, DAM, spinning]
    - [Q3, GAS_PLANT, spinning]
    - [Q4, COAL_UNIT, spinning]
  hub_weights:
    - [hub_weight, hub, node, weight]
    - [H1, RIVER_HUB, GORGE, 3]
    - [H2, RIVER_HUB, COAST, 1]

shapes: {}

series:
  scheduled_energy: &hourly
    by: [schedule]
    every: hour
    unit: MW
    places: 0
    curves:
      - {for: [DAM_CITY], level: 400, events: [{from: "16:00", until: "19:00", times: 1.25}]}
      - {for: [GAS_CITY], level: 150}
      - {for: [COAL_COOP], level: 200}
  right_capacity:
    <<: *hourly
    by: [right]
    curves:
      - {for: [CITY_CONTRACT], level: 300}
      - {for: [CITY_OPTION], level: 100}
  reserve_requirement:
    <<: *hourly
    by: [region, product]
    curves:
      - {for: [WEST, regulation], level: 10}
      - {for: [WEST, spinning], level: 25}
      - {for: [EAST, spinning], level: 10}
  loss_factor:
    every: hour
    unit: "%"
    places: 0
    curves:
      - {level: 2}
  bid_price: &prices
    by: [resource, side]
    every: hour
    unit: USD/MWh
    places: 2
    curves:
      - {for: [DAM, increment], level: 24, noise: 5}
      - {for: [DAM, decrement], level: 18, noise: 5}
      - {for: [GAS_PLANT, increment], level: 46, noise: 3}
      - {for: [COAL_UNIT, increment], level: 36, noise: 3}
  offer_price:
    <<: *prices
    by: [resource, product]
    curves:
      - {for: [DAM, regulation], level: 7, noise: 10}
      - {for: [DAM, spinning], level: 3, noise: 10}
      - {for: [GAS_PLANT, spinning], level: 5, noise: 10}
      - {for: [COAL_UNIT, spinning], level: 4, noise: 10}
  city_load:
    <<: *hourly
    by: [resource]
    curves:
      - {for: [CITY_LOAD], level: 150, follows: scheduled_energy DAM_CITY}
  expected_output: &five_minutes
    by: [resource]
    every: 5min
    unit: MW
    places: 1
    curves:
      - {for: [CITY_LOAD], follows: city_load, noise: 1}
      - {for: [COOP_LOAD], level: 200, noise: 1}
  actual_output:
    <<: *five_minutes
    curves:
      - {for: [CITY_LOAD], follows: expected_output CITY_LOAD, noise: 0.2}
      - {for: [COOP_LOAD], follows: expected_output COOP_LOAD, noise: 0.2}
  load_meter: &meters
    by: [resource]
    every: hour
    unit: MWh
    places: 3
    adds_up: yes
    curves:
      - {for: [CITY_LOAD], follows: actual_output CITY_LOAD}
      - {for: [COOP_LOAD], follows: actual_output COOP_LOAD}
  generation_meter:
    <<: *meters
    curves:
      - {for: [DAM], level: 415, noise: 0.3, events: [{from: "16:00", until: "19:00", times: 1.08}]}
      - {for: [GAS_PLANT], level: 150, noise: 0.3, events: [{from: "16:00", until: "19:00", times: 1.46}]}
      - {for: [COAL_UNIT], level: 200, noise: 0.3}

files:
  scheduled_energy.csv: {format: table, series: scheduled_energy}
  right_capacity.csv: {format: table, series: right_capacity}
  reserve_requirement.csv: {format: table, series: reserve_requirement}
  loss_factor.csv: {format: table, series: loss_factor}
  bids.csv: {format: offers, series: bid_price, mw: 100, id: bid, also: {carry_over: "yes"}}
  offers.csv: {format: offers, series: offer_price, mw: 30}
  expected_output.csv: {format: table, series: expected_output}
  actual_output.csv: {format: table, series: actual_output}
  eide-load-meters.xml: {format: eide, series: load_meter, method: PutMeter, sender: METERING, receiver: RTO, message_id: 1001}
  eide-generator-meters.xml:
    {format: eide, series: generation_meter, method: PutMeter, sender: METERING, receiver: RTO, message_id: 1002}
