# A small, made-up control area with one third-party supplier, on a day when it fails. recipe.py says what each key means.
day: 2025-10-14
zone: America/Los_Angeles
story: >-
  The mill's supplier is suspended, so BPA supplies its spinning reserve and bills it. Nobody edited a file.
highlight: {customer: MILL, charge_type: OR-SPIN, at: "18:00"}

received: 2025-04-01T09:00-07:00
sequel:
  - at: 2025-04-10T10:00-07:00
    case: {opens: election, role: customer, fields: {spinning: HYDROCO, supplemental: HYDROCO, agreement: TP-25-01}}
    say: The mill elects the hydro company as its supplier for the next two years, before the May 1 deadline.
    show: [cases]
  - at: 2025-06-20T10:00-07:00
    case: {event: accept, role: operator, fields: {implementation: 2025-09-15}}
    say: BPA finds the arrangement comparable.
  - at: 2025-09-15T10:00-07:00
    case: {event: confirm, role: operator, fields: {}}
    say: The interfaces are tested, and the election is recorded.
    show: [notice]
  - at: 2025-10-14T12:00-07:00
    samples: [load_schedule.csv, generation_schedule.csv, participation_factor.csv, reserve_capacity.csv]
    scheduler: yes
    say: The hydro company has held too little reserve for five hours. The scheduler gives it a strike for each.
    reports: [strikes]
  - at: 2025-10-14T14:12-07:00
    case:
      opens: contingency
      role: customer
      customer: THERMCO
      fields:
        plant: Basin station
        resource: COAL_UNIT
        occurred: 2025-10-14T14:10-07:00
        reason: A coal mill has tripped.
        mw: 60
        needed_until: 2025-10-14T15:00-07:00
    say: The coal unit loses 60 MW, and reports it within four minutes. BPA calls on its suppliers.
  - at: 2025-10-14T15:20-07:00
    files:
      actual_output.csv:
        - [resource, interval_start, interval_end, value]
        - [DAM, "2025-10-14T14:00-07:00", "2025-10-14T14:16-07:00", 700]
        - [DAM, "2025-10-14T14:16-07:00", "2025-10-14T14:25-07:00", 714.2]
        - [DAM, "2025-10-14T14:25-07:00", "2025-10-14T15:00-07:00", 730]
      generation_meter.csv:
        - [resource, interval_start, value]
        - [COAL_UNIT, "2025-10-14T14:00-07:00", 351.4]
    scheduler: yes
    say: Telemetry shows that the dam responded too slowly. That sixth strike suspends the hydro company.
    show: [notice]
    reports: [performance, deliveries]
  - at: 2025-10-28T06:00-07:00
    samples: [energy_index.csv]
    scheduler: yes
    say: The scheduler makes the initial statements. This is the mill's.
    show: [statement, line]
  - at: 2025-11-03T06:00-08:00
    scheduler: yes
    say: The scheduler issues the week's invoices.
    show: [invoices]

lists:
  customers:
    - [customer, name, spinning_supplier, supplemental_supplier]
    - [BPA, Default provider, BPA, BPA]
    - [CITY, City utility, BPA, BPA]
    - [HYDROCO, Hydro company, HYDROCO, HYDROCO]
    - [MILL, Paper mill, BPA, BPA]
    - [THERMCO, Thermal company, BPA, BPA]
  resources:
    - [resource, customer, kind]
    - [CITY_LOAD, CITY, load]
    - [MILL_LOAD, MILL, load]
    - [DAM, HYDROCO, generator]
    - [COAL_UNIT, THERMCO, generator]
  approvals:
    - [approval, customer, offers]
    - [HYDRO_2023, HYDROCO, both]

shapes:
  autumn:
    hours: [80, 77, 76, 76, 79, 88, 101, 109, 108, 105, 102, 100, 99, 98, 98, 99, 103, 109, 113, 112, 107, 99, 91, 84]
    blocks: yes

series:
  load_schedule:
    by: [resource]
    every: hour
    unit: MW
    places: 0
    curves:
      - {for: [CITY_LOAD], level: 900, shape: autumn}
      - {for: [MILL_LOAD], level: 200}
  generation_schedule:
    by: [resource]
    every: hour
    unit: MW
    places: 0
    curves:
      - {for: [DAM], level: 700}
      - {for: [COAL_UNIT], level: 400}
  participation_factor:
    by: [resource]
    every: hour
    unit: ""
    places: 0
    curves:
      - {for: [DAM], level: 1}
  reserve_capacity:
    by: [customer]
    every: hour
    unit: MW
    places: 0
    curves:
      - {for: [HYDROCO], level: 40, events: [{from: "06:00", until: "11:00", times: 0.5}]}
  energy_index:
    every: hour
    unit: USD/MWh
    places: 2
    curves:
      - {level: 42, shape: autumn, noise: 8}

files:
  load_schedule.csv: {format: table, series: load_schedule}
  generation_schedule.csv: {format: table, series: generation_schedule}
  participation_factor.csv: {format: table, series: participation_factor}
  reserve_capacity.csv: {format: table, series: reserve_capacity}
  energy_index.csv: {format: table, series: energy_index}
