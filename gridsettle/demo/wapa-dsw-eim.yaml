# A small, made-up balancing authority on a hot day that ends a month. recipe.py says what each key means.
default: yes
day: 2025-07-31
zone: America/Los_Angeles
story: >-
  The wind dropped at sunset just as prices spiked, so the wind farm fell short of its base schedule and pays for the
  missing energy at the five-minute price.
highlight: {customer: WINDCO, charge_type: "64750", at: "19:05"}

received: 2025-08-01T08:00-07:00
sequel:
  - at: 2025-08-14T06:00-07:00
    scheduler: yes
    say: The scheduler makes the initial statements. This is the wind company's.
    show: [statement, line]
  - at: 2025-08-18T06:00-07:00
    scheduler: yes
    everyone_pays: yes
    say: The scheduler issues the week's invoices, and everyone pays.
  - at: 2025-08-20T10:00-07:00
    case:
      opens: billing-dispute
      role: customer
      fields:
        operating_day: 2025-07-31
        bill: 2025-07-31/initial/WINDCO
        interval: 2025-07-31T19:05-07:00
        charge_type: 64750
        determinant: generation_meter
        reasons: The meter missed pulses at 19:05.
        remedy: Correct the reading.
        supporting_data: The check meter shows 5.102 MWh.
    say: The wind company disputes that line. Its check meter shows 1 MWh more.
  - at: 2025-08-26T10:00-07:00
    files:
      generation_meter-correction.csv:
        - [resource, interval_start, interval_end, value]
        - [WIND_FARM, "2025-07-31T19:05-07:00", "2025-07-31T19:10-07:00", 5.102]
    case:
      event: grant_resettlement
      role: operator
      fields: {resolution: "The check meter is right, and the reading is corrected."}
    say: Staff import the corrected reading, and grant the dispute.
    show: [cases]
  - at: 2025-10-20T06:00-07:00
    scheduler: yes
    say: The final statement bills only the difference, and the week's invoice nets it.
    show: [statement, invoices]

lists:
  customers:
    - [customer, name, kind]
    - [CITY, City utility, customer]
    - [COOP, Rural cooperative, customer]
    - [DISTRICT, Irrigation district, customer]
    - [SOLARCO, Solar company, customer]
    - [TRADER, Power marketer, customer]
    - [WINDCO, Wind company, customer]
    - [CAP, CAP project, project]
    - [INTERTIE, Intertie project, project]
    - [PDP, PDP project, project]
  resources:
    - [resource, customer, kind, node, participating]
    - [CITY_HOMES, CITY, load, AREA_LAP, no]
    - [CITY_INDUSTRY, CITY, load, AREA_LAP, no]
    - [COOP_LOAD, COOP, load, AREA_LAP, no]
    - [DISTRICT_PUMPS, DISTRICT, load, AREA_LAP, no]
    - [WIND_FARM, WINDCO, generator, NORTH_BUS, no]
    - [SOLAR_FARM, SOLARCO, generator, SOUTH_BUS, no]
    - [GAS_PLANT, CITY, generator, SOUTH_BUS, yes]
  tags:
    - [tag, customer, kind, import_node, export_node]
    - [COOP_IMPORT, COOP, import, EAST_TIE, ""]
    - [SOLAR_EXPORT, SOLARCO, export, "", WEST_TIE]
    - [TRADER_WHEEL, TRADER, wheel, EAST_TIE, WEST_TIE]
  project_share:
    - [customer, value]
    - [CAP, 12]
    - [INTERTIE, 43]
    - [PDP, 45]
  reserved_capacity:
    - [customer, project, interval_start, value]
    - [CITY, PDP, "2025-07-01T00:00-07:00", 340000]
    - [COOP, PDP, "2025-07-01T00:00-07:00", 95000]
    - [COOP, INTERTIE, "2025-07-01T00:00-07:00", 120000]
    - [DISTRICT, CAP, "2025-07-01T00:00-07:00", 60000]
    - [SOLARCO, INTERTIE, "2025-07-01T00:00-07:00", 60000]
    - [TRADER, INTERTIE, "2025-07-01T00:00-07:00", 75000]
    - [WINDCO, PDP, "2025-07-01T00:00-07:00", 120000]

shapes:
  cooling:
    hours: [66, 61, 57, 55, 54, 55, 58, 62, 67, 73, 79, 85, 90, 94, 97, 99, 100, 100, 98, 94, 89, 84, 78, 71]
  shifts:
    hours: [78, 77, 77, 77, 79, 85, 94, 99, 100, 100, 100, 99, 100, 100, 100, 98, 94, 89, 85, 83, 82, 81, 80, 79]
  night_pumping:
    hours: [100, 100, 100, 100, 100, 98, 92, 86, 82, 80, 80, 78, 74, 66, 52, 38, 32, 30, 30, 34, 50, 76, 94, 100]
  wind:
    hours: [70, 68, 64, 60, 55, 48, 40, 33, 28, 26, 27, 31, 37, 45, 54, 62, 68, 72, 75, 76, 76, 75, 74, 72]
  sun:
    hours: [0, 0, 0, 0, 0, 0, 6, 42, 76, 92, 98, 100, 100, 100, 98, 93, 80, 52, 18, 2, 0, 0, 0, 0]
  net_load:
    hours: [62, 56, 53, 51, 53, 59, 61, 49, 38, 33, 33, 36, 42, 49, 56, 64, 73, 85, 96, 100, 94, 85, 76, 68]
  midday:
    hours: [0, 0, 0, 0, 0, 0, 0, 50, 100, 100, 100, 100, 100, 100, 100, 100, 50, 0, 0, 0, 0, 0, 0, 0]
    blocks: yes
  peak:
    hours: [60, 60, 60, 60, 60, 60, 100, 100, 100, 100, 100, 100,
            100, 100, 100, 100, 100, 100, 100, 100, 100, 100, 60, 60]
    blocks: yes

series:
  # Monthly pools are shared by the whole month's demand, so loads and tags span the month.
  load_meter:
    by: [resource]
    every: hour
    span: month
    unit: MWh
    adds_up: yes
    places: 3
    curves:
      - {for: [CITY_HOMES], level: 240, shape: cooling, noise: 2}
      - {for: [CITY_INDUSTRY], level: 85, shape: shifts, noise: 3}
      - {for: [COOP_LOAD], level: 130, shape: cooling, noise: 3}
      - {for: [DISTRICT_PUMPS], level: 55, shape: night_pumping, noise: 5}
  load_base_schedule:
    every: hour
    unit: MW
    places: 0
    curves:
      - follows: load_meter
        noise: 1.5
        events: [{from: "17:00", until: "21:00", times: 0.97}]  # the evening was hotter than forecast

  generation_base_schedule:
    by: [resource]
    every: hour
    unit: MW
    places: 0
    curves:
      - {for: [WIND_FARM], level: 120, shape: wind, noise: 6}
      - {for: [SOLAR_FARM], level: 100, shape: sun}
      - {for: [GAS_PLANT], level: 290, shape: net_load}
  generation_meter:
    by: [resource]
    every: 5min
    unit: MWh
    adds_up: yes
    places: 3
    curves:
      - for: [WIND_FARM]
        level: 120
        shape: wind
        noise: 7
        events:
          - {from: "18:30", until: "20:15", times: 0.8}
          - {from: "18:50", until: "19:45", times: 0.65}
      - for: [SOLAR_FARM]
        level: 102
        shape: sun
        noise: 2
        events: [{from: "14:10", until: "14:45", times: 0.6}]  # a passing cloud
      - for: [GAS_PLANT]
        level: 290
        shape: net_load
        noise: 1
        events: [{from: "18:45", until: "20:00", times: 1.15}]

  tag_base:
    by: [tag]
    every: hour
    span: month
    unit: MW
    places: 0
    curves:
      - {for: [COOP_IMPORT], level: 120, shape: peak}
      - {for: [SOLAR_EXPORT], level: 60, shape: midday}
      - {for: [TRADER_WHEEL], level: 75, shape: peak}
  tag_fmm:
    by: [tag]
    every: 15min
    span: month
    unit: MW
    places: 0
    curves:
      # The eastern tie is curtailed from 18:40 to 19:30. The fifteen-minute market sees that only from 19:00.
      - {for: [COOP_IMPORT], follows: tag_base COOP_IMPORT, events: [{from: "19:00", until: "19:30", times: 0.75}]}
      - {for: [SOLAR_EXPORT], follows: tag_base SOLAR_EXPORT, events: [{from: "14:30", until: "15:00", times: 0.75}]}
      - {for: [TRADER_WHEEL], follows: tag_base TRADER_WHEEL, events: [{from: "19:00", until: "19:30", times: 0.6}]}
  tag_final:
    by: [tag]
    every: 5min
    span: month
    unit: MW
    places: 0
    curves:
      - {for: [COOP_IMPORT], follows: tag_fmm COOP_IMPORT, events: [{from: "18:40", until: "19:00", times: 0.75}]}
      - {for: [SOLAR_EXPORT], follows: tag_fmm SOLAR_EXPORT}
      - {for: [TRADER_WHEEL], follows: tag_fmm TRADER_WHEEL, events: [{from: "18:40", until: "19:00", times: 0.6}]}

  rtd_price:
    by: [node]
    every: 5min
    unit: USD/MWh
    places: 5
    curves:
      - for: [AREA_LAP]
        level: 68
        shape: net_load
        noise: 8
        events:
          - {from: "18:35", until: "20:00", times: 1.8}
          - {from: "18:50", until: "19:30", times: 2.2}
          - {from: "19:05", until: "19:15", times: 1.9}
      - {for: [NORTH_BUS], follows: rtd_price AREA_LAP, times: 0.97, noise: 0.5}
      - {for: [SOUTH_BUS], follows: rtd_price AREA_LAP, times: 0.99, noise: 0.5}
      - {for: [EAST_TIE], follows: rtd_price AREA_LAP, times: 0.95, noise: 1}
      - {for: [WEST_TIE], follows: rtd_price AREA_LAP, times: 1.04, noise: 1}
  fmm_price:
    by: [node]
    every: 15min
    unit: USD/MWh
    places: 5
    curves:
      - for: [AREA_LAP]
        follows: rtd_price AREA_LAP
        noise: 6
        events: [{from: "18:45", until: "19:30", times: 0.7}]
      - {for: [NORTH_BUS], follows: fmm_price AREA_LAP, times: 0.97, noise: 0.5}
      - {for: [SOUTH_BUS], follows: fmm_price AREA_LAP, times: 0.99, noise: 0.5}
      - {for: [EAST_TIE], follows: fmm_price AREA_LAP, times: 0.95, noise: 1}
      - {for: [WEST_TIE], follows: fmm_price AREA_LAP, times: 1.04, noise: 1}

  assigned_charge:
    by: [charge_code, customer]
    every: day
    unit: USD
    adds_up: yes
    places: 2
    curves:
      - {for: ["701", WINDCO], follows: generation_meter WIND_FARM, times: 0.10}
      - {for: ["701", SOLARCO], follows: generation_meter SOLAR_FARM, times: 0.10}
      - {for: ["1591", COOP], level: 12.50}
  operator_charge:
    by: [charge_code]
    every: hour
    unit: USD
    adds_up: yes
    places: 2
    curves:
      # The operator's own meters and rounding differ a little from ours, and the noise leaves that as a residual.
      - for: ["64600"]
        noise: 0.8
        worth:
          - {add: [tag_base COOP_IMPORT], subtract: [tag_fmm COOP_IMPORT], price: fmm_price EAST_TIE}
          - {add: [tag_base TRADER_WHEEL], subtract: [tag_fmm TRADER_WHEEL], price: fmm_price EAST_TIE}
          - {add: [tag_fmm TRADER_WHEEL], subtract: [tag_base TRADER_WHEEL], price: fmm_price WEST_TIE}
          - {add: [tag_fmm SOLAR_EXPORT], subtract: [tag_base SOLAR_EXPORT], price: fmm_price WEST_TIE}
      - for: ["64700"]
        noise: 0.8
        worth:
          - {add: [tag_fmm COOP_IMPORT], subtract: [tag_final COOP_IMPORT], price: rtd_price EAST_TIE}
          - {add: [tag_fmm TRADER_WHEEL], subtract: [tag_final TRADER_WHEEL], price: rtd_price EAST_TIE}
          - {add: [tag_final TRADER_WHEEL], subtract: [tag_fmm TRADER_WHEEL], price: rtd_price WEST_TIE}
          - {add: [tag_final SOLAR_EXPORT], subtract: [tag_fmm SOLAR_EXPORT], price: rtd_price WEST_TIE}
      - for: ["64750"]
        noise: 0.8
        worth:
          - {add: [load_meter], subtract: [load_base_schedule], price: rtd_price AREA_LAP}
          - add: [generation_base_schedule WIND_FARM]
            subtract: [generation_meter WIND_FARM]
            price: rtd_price NORTH_BUS
          - add: [generation_base_schedule SOLAR_FARM]
            subtract: [generation_meter SOLAR_FARM]
            price: rtd_price SOUTH_BUS
      - {for: ["701"], every: day, follows: assigned_charge 701}
      - {for: ["1591"], every: day, follows: assigned_charge 1591}
      - {for: ["64740"], follows: rtd_price AREA_LAP, times: 0.4, noise: 160}
      - {for: ["64770"], follows: rtd_price AREA_LAP, times: -0.7, noise: 120}
      - {for: ["67740"], follows: rtd_price AREA_LAP, times: -0.3, noise: 90}
      - {for: ["69850"], follows: rtd_price AREA_LAP, times: -0.1, noise: 40}
      - {for: ["66200"], level: 9, shape: net_load, noise: 80}
      - {for: ["7070"], level: 3, noise: 200}
      - {for: ["4564"], follows: load_meter, times: 0.01, noise: 30}
      - {for: ["6045"], level: 4, shape: cooling, noise: 90}
      - {for: ["6046"], every: day, level: -1.7, noise: 20}
      - {for: ["7077"], every: day, level: 2.6, noise: 20}
      - {for: ["6194"], every: day, level: 1.1, noise: 20}
      - {for: ["8989"], every: day, level: -0.3, noise: 20}
      # These three are for the month, and are stamped on its last day.
      - {for: ["4575"], every: day, level: 62.50}
      - {for: ["7078"], every: day, level: 9, noise: 20}
      - {for: ["8999"], every: day, level: 0.8, noise: 20}

files:
  eide-load-meters.xml:
    format: eide
    series: load_meter
    method: PutMeter
    sender: METERING
    receiver: AREA
    message_id: 1001
  eide-generator-meters.xml:
    format: eide
    series: generation_meter
    method: PutMeter
    sender: METERING
    receiver: AREA
    message_id: 1002
    soap: yes
  eide-base-schedules.xml:
    format: eide
    series: generation_base_schedule
    method: PutSchedule
    sender: SCHEDULING
    receiver: AREA
    message_id: 2001
  20250731_20250801_PRC_RTPD_LMP_RTPD_20250801_06_00_00_v2.csv:
    {format: oasis, series: fmm_price, market_run: RTPD, value_column: PRC}
  20250731_20250801_PRC_INTVL_LMP_RTM_20250801_06_00_05_v3.zip:
    {format: oasis, series: rtd_price, market_run: RTM, value_column: VALUE}
  load_base_schedule.csv: {format: table, series: load_base_schedule}
  tag_base.csv: {format: table, series: tag_base}
  tag_fmm.csv: {format: table, series: tag_fmm}
  tag_final.csv: {format: table, series: tag_final}
  assigned_charge.csv: {format: table, series: assigned_charge}
  operator_charge.csv: {format: table, series: operator_charge}
