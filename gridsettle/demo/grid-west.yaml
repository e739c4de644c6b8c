# A small, made-up control area with two regions, on a summer day that ends a month. recipe.py says what each key means.
day: 2025-07-31
zone: America/Los_Angeles
story: >-
  The dam held spinning reserve in the hour in which the coal unit tripped, and is paid what the auction cleared at.
highlight: {customer: HYDROCO, charge_type: SPIN-PAY, at: "16:00"}

received: 2025-07-30T09:00-07:00
sequel:
  - at: 2025-07-30T13:05-07:00
    scheduler: yes
    say: Offers have closed. The scheduler clears the reserve auction, and posts the results in postings/.
    show: [auction]
    why: [DAM-spinning-17, GAS_PLANT-non_spinning-17]
  - at: 2025-07-30T23:05-07:00
    network:
      branches.csv:
        - [branch, from_bus, to_bus, reactance]
        - [RIVER_LINE, GORGE, COAST, 0.05]
        - [DESERT_LINE, BASIN, COAST, 0.05]
        - [PLATEAU_LINE, BASIN, GORGE, 0.05]
      flowgates.csv:
        - [flowgate, branch, capacity, x_factor]
        - [RIVER_PATH, RIVER_LINE, 500, 0.9]
        - [DESERT_PATH, DESERT_LINE, 500, 0.9]
        - [PLATEAU_PATH, PLATEAU_LINE, 400, 1]
    scheduler: yes
    say: The network is added. The scheduler opens the day-ahead auction of transmission rights, and posts its AFC.
  - at: 2025-07-31T07:05-07:00
    scheduler: yes
    say: Bids have closed. The city sells part of its old right, and the rest comes from spare capacity.
    rights_auction: day-ahead
    why_bids: [HYDRO-1]
  - at: 2025-08-01T08:00-07:00
    samples: [eide-load-meters.xml, eide-generator-meters.xml, imbalance_price.csv, deployments.csv, balancing_need.csv]
    say: Meters, prices and the record of the day's outage arrive. Reserve was restored in time.
    reports: [restoration]
  - at: 2025-08-14T06:00-07:00
    scheduler: yes
    say: The scheduler makes the initial statements. This is the hydro company's.
    show: [statement, line]
  - at: 2025-08-18T06:00-07:00
    scheduler: yes
    say: The scheduler issues the week's invoices.
    show: [invoices]

lists:
  customers:
    - [customer, name, kind, credit_limit]
    - [CITY, City utility, customer, 50000]
    - [COOP, Rural cooperative, customer, 50000]
    - [HYDROCO, Hydro company, customer, 50000]
    - [THERMCO, Thermal company, customer, 50000]
    - [OWNER, Transmission owner, account, ""]
    - [R3A, Regional revenue account, account, ""]
  transmission_rights:
    - [right, customer, certified, translated, source, sink]
    - [CITY_CONTRACT, CITY, 600, 60, GORGE, COAST]
  rights_bids:
    - [bid, auction, auction_day, customer, side, right, source, sink, mw, price, hours]
    - [HYDRO-1, day-ahead, 2025-07-31, HYDROCO, buy, "", GORGE, COAST, 120, 9, HE18]
    - [THERM-1, day-ahead, 2025-07-31, THERMCO, buy, "", BASIN, COAST, 200, 3, HE18]
    - [CITY-1, day-ahead, 2025-07-31, CITY, sell, CITY_CONTRACT, GORGE, COAST, 30, 4, HE18]
  companies:
    - [company, customer, rate]
    - [GRID, OWNER, 3.10]
  resources:
    - [resource, customer, kind, node, region, fuel, capacity, ramp_rate]
    - [CITY_LOAD, CITY, load, COAST, WEST, "", "", ""]
    - [COOP_LOAD, COOP, load, BASIN, EAST, "", "", ""]
    - [DAM, HYDROCO, generator, GORGE, WEST, hydro, 900, 30]
    - [GAS_PLANT, THERMCO, generator, COAST, WEST, gas, 500, 8]
    - [PEAKER, CITY, generator, COAST, WEST, gas, 60, 6]
    - [COAL_UNIT, THERMCO, generator, BASIN, EAST, coal, 400, 3]
    - [RIVER, COOP, generator, BASIN, EAST, hydro, 250, 12]
  schedules:
    - [schedule, customer, source, sink, firm, company]
    - [DAM_CITY, CITY, DAM, CITY_LOAD, yes, GRID]
    - [GAS_CITY, CITY, GAS_PLANT, CITY_LOAD, yes, GRID]
    - [IMPORT_CITY, CITY, "", CITY_LOAD, no, GRID]
    - [COAL_COOP, COOP, COAL_UNIT, COOP_LOAD, yes, GRID]
    - [RIVER_COOP, COOP, RIVER, COOP_LOAD, yes, GRID]
    - [DAM_EXPORT, HYDROCO, DAM, "", yes, GRID]
  certifications:
    - [certification, resource, product]
    - [K1, DAM, regulation]
    - [K2, DAM, spinning]
    - [K3, GAS_PLANT, regulation]
    - [K4, GAS_PLANT, spinning]
    - [K5, GAS_PLANT, non_spinning]
    - [K6, PEAKER, non_spinning]
    - [K7, COAL_UNIT, spinning]
    - [K8, RIVER, regulation]
    - [K9, RIVER, spinning]
  black_start_contracts:
    - [contract, customer, monthly_amount]
    - [DAM_START, HYDROCO, 12000]
  deployments:
    - [deployment, kind, time, ends, mw, restored, resource]
    - [TRIP, outage, "2025-07-31T16:20-07:00", "2025-07-31T18:00-07:00", 60, "2025-07-31T17:00-07:00", COAL_UNIT]

shapes:
  summer:
    hours: [72, 69, 67, 66, 67, 71, 77, 83, 88, 92, 96, 100, 104, 108, 112, 115, 117, 117, 114, 108, 101, 93, 84, 77]
    blocks: yes
  prices:
    hours: [70, 66, 64, 64, 66, 74, 86, 92, 90, 88, 90, 96, 104, 114, 128, 146, 190, 205, 180, 150, 122, 102, 86, 76]
    blocks: yes

series:
  scheduled_energy:
    by: [schedule]
    every: hour
    unit: MW
    places: 0
    curves:
      - {for: [DAM_CITY], level: 520, shape: summer}
      - {for: [GAS_CITY], level: 260, shape: summer}
      - {for: [IMPORT_CITY], level: 20}
      - {for: [COAL_COOP], level: 240, shape: summer}
      - {for: [RIVER_COOP], level: 130, shape: summer}
      - {for: [DAM_EXPORT], level: 100}
  load_meter:
    by: [resource]
    every: hour
    span: month
    unit: MWh
    places: 3
    adds_up: yes
    curves:
      - {for: [CITY_LOAD], level: 800, shape: summer, noise: 2}
      - {for: [COOP_LOAD], level: 370, shape: summer, noise: 2}
  generation_meter:
    by: [resource]
    every: hour
    unit: MWh
    places: 3
    adds_up: yes
    curves:
      - {for: [DAM], level: 100, follows: scheduled_energy DAM_CITY, noise: 1, events: [{from: "16:20", until: "17:00", times: 1.04}]}
      - {for: [GAS_PLANT], follows: scheduled_energy GAS_CITY, noise: 1, events: [{from: "17:00", until: "18:00", times: 1.2}]}
      - {for: [PEAKER]}
      - {for: [COAL_UNIT], follows: scheduled_energy COAL_COOP, noise: 1, events: [{from: "16:20", until: "18:00", times: 0.79}]}
      - {for: [RIVER], follows: scheduled_energy RIVER_COOP, noise: 1}
  imbalance_price:
    by: [node]
    every: hour
    unit: USD/MWh
    places: 2
    curves:
      - {for: [COAST], level: 44, shape: prices, noise: 6}
      - {for: [GORGE], follows: imbalance_price COAST, times: 0.96}
      - {for: [BASIN], follows: imbalance_price COAST, times: 0.88, noise: 4}
  energy_offer_price:
    by: [resource]
    every: hour
    unit: USD/MWh
    places: 2
    curves:
      - {for: [DAM], level: 95}
      - {for: [GAS_PLANT], level: 52}
      - {for: [PEAKER], level: 110}
      - {for: [COAL_UNIT], level: 33}
      - {for: [RIVER], level: 70}
  balancing_offer:
    by: [resource]
    every: hour
    unit: MW
    places: 0
    curves:
      - {for: [GAS_PLANT], level: 90}
  balancing_need:
    every: 5min
    unit: MW
    places: 1
    curves:
      - {level: 2, noise: 100}
  offer_price:
    by: [resource, product]
    every: hour
    unit: USD/MWh
    places: 2
    curves:
      - {for: [DAM, regulation], level: 7, shape: prices, noise: 10}
      - {for: [DAM, spinning], level: 3, shape: prices, noise: 10}
      - {for: [GAS_PLANT, regulation], level: 9, shape: prices, noise: 10}
      - {for: [GAS_PLANT, spinning], level: 5, shape: prices, noise: 10}
      - {for: [GAS_PLANT, non_spinning], level: 5.5, shape: prices, noise: 10}
      - {for: [PEAKER, non_spinning], level: 1.5, noise: 10}
      - {for: [COAL_UNIT, spinning], level: 4, shape: prices, noise: 10}
      - {for: [RIVER, regulation], level: 6, shape: prices, noise: 10}
      - {for: [RIVER, spinning], level: 3.5, shape: prices, noise: 10}

files:
  scheduled_energy.csv: {format: table, series: scheduled_energy}
  offers.csv: {format: offers, series: offer_price, mw: 30}
  energy_offer_price.csv: {format: table, series: energy_offer_price}
  balancing_offer.csv: {format: table, series: balancing_offer}
  eide-load-meters.xml: {format: eide, series: load_meter, method: PutMeter, sender: METERING, receiver: AREA, message_id: 1001}
  eide-generator-meters.xml:
    {format: eide, series: generation_meter, method: PutMeter, sender: METERING, receiver: AREA, message_id: 1002}
  imbalance_price.csv: {format: table, series: imbalance_price}
  balancing_need.csv: {format: table, series: balancing_need}
