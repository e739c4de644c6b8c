# What is posted after each stage: prices and totals, and nothing of one coordinator's. A formula stands in braces.
parameters:
  product_code:
    title: A product's code in OASIS
    source: NAESB OASIS templates, AS_TYPE. They have none for replacement reserve.
    type: text
    by: [product]
    values: {regulation: RF, spinning: SP, supplemental: SU, replacement: REPLACEMENT}

determinants:
  total_da_load:
    title: All that the final day-ahead schedules withdraw
    source: RTO West 1.10
    visible: public
    formula: sum(da_load)

postings:
  da_prices:
    title: Day-ahead nodal prices
    source: RTO West 1.10
    market: day-ahead
    template: systemdata
    by: [node]
    every: hour
    where: exists(da_price)
    columns:
      <<: &hour {START_TIME: "{start_of(hour)}", STOP_TIME: "{end_of(hour)}", ATTRIBUTE_UNITS: $/MWH}
      SYSTEM_ELEMENT_TYPE: NODE
      SYSTEM_ELEMENT: "{node}"
      SYSTEM_ATTRIBUTE: DA_PRICE
      ATTRIBUTE_VALUE: "{da_price}"
  da_congestion_parts:
    title: The congestion part of day-ahead prices
    source: RTO West 3.5.1.1
    market: day-ahead
    template: systemdata
    by: [node]
    every: hour
    where: exists(da_price)
    columns:
      <<: *hour
      SYSTEM_ELEMENT_TYPE: NODE
      SYSTEM_ELEMENT: "{node}"
      SYSTEM_ATTRIBUTE: DA_CONGESTION
      ATTRIBUTE_VALUE: "{da_congestion}"
  da_hub_prices:
    title: Day-ahead hub prices
    source: RTO West 3.5.2
    market: day-ahead
    template: systemdata
    by: [hub]
    every: hour
    where: exists(da_hub_price)
    columns:
      <<: *hour
      SYSTEM_ELEMENT_TYPE: HUB
      SYSTEM_ELEMENT: "{hub}"
      SYSTEM_ATTRIBUTE: DA_PRICE
      ATTRIBUTE_VALUE: "{da_hub_price}"
  da_zone_prices:
    title: Day-ahead zone prices
    source: RTO West 3.5.3
    market: day-ahead
    template: systemdata
    by: [zone]
    every: hour
    where: has_da_zone_price
    columns:
      <<: *hour
      SYSTEM_ELEMENT_TYPE: ZONE
      SYSTEM_ELEMENT: "{zone}"
      SYSTEM_ATTRIBUTE: DA_PRICE
      ATTRIBUTE_VALUE: "{da_zone_price}"
  da_reserve_prices:
    title: Day-ahead reserve prices
    source: RTO West 6.5.2
    market: day-ahead
    template: systemdata
    by: [region, product]
    every: hour
    where: was_auctioned
    columns:
      <<: *hour
      SYSTEM_ELEMENT_TYPE: REGION
      SYSTEM_ELEMENT: "{region}"
      SYSTEM_ATTRIBUTE: "DA_{product_code}_PRICE"
      ATTRIBUTE_VALUE: "{da_reserve_price}"
      ATTRIBUTE_UNITS: $/MW-HOUR
  total_load:
    title: The combined schedule
    source: RTO West 1.10
    market: day-ahead
    template: systemdata
    every: hour
    where: was_cleared
    columns:
      <<: *hour
      SYSTEM_ELEMENT_TYPE: AREA
      SYSTEM_ELEMENT: "RTOW"
      SYSTEM_ATTRIBUTE: DA_LOAD
      ATTRIBUTE_VALUE: "{total_da_load}"
      ATTRIBUTE_UNITS: MW
  load_forecasts:
    title: The advisory load forecast
    source: RTO West 1.7
    market: day-ahead
    template: systemdata
    by: [region]
    every: hour
    where: advisory_forecast > 0
    columns:
      <<: *hour
      SYSTEM_ELEMENT_TYPE: REGION
      SYSTEM_ELEMENT: "{region}"
      SYSTEM_ATTRIBUTE: LOAD_FORECAST
      ATTRIBUTE_VALUE: "{advisory_forecast}"
      ATTRIBUTE_UNITS: MW
  deadlines:
    title: Notice of when the markets close
    source: RTO West 1.1
    market: day-ahead
    template: message
    every: day
    columns:
      CATEGORY: DEADLINES
      VALID_FROM_TIME: "{start_of(day)}"
      VALID_TO_TIME: "{end_of(day)}"
      SUBJECT: When schedules, bids and offers close
      MESSAGE: >-
        Changes close {hour_ahead_lead / 1 min} min before their hour.
        The day-ahead market closes {day_ahead_lead / 1 h} h before its day.
  rt_reserve_prices:
    title: Real-time reserve prices
    source: RTO West 6.5.2
    market: real-time-reserves
    template: systemdata
    by: [region, product]
    every: 5min
    where: has_rt_price
    columns:
      <<: &five_minutes {START_TIME: "{start_of(5min)}", STOP_TIME: "{end_of(5min)}", ATTRIBUTE_UNITS: $/MWH}
      SYSTEM_ELEMENT_TYPE: REGION
      SYSTEM_ELEMENT: "{region}"
      SYSTEM_ATTRIBUTE: "RT_{product_code}_PRICE"
      ATTRIBUTE_VALUE: "{rt_auction_price}"
      ATTRIBUTE_UNITS: $/MW-HOUR
  ex_ante_prices:
    title: The forecast of real-time prices
    source: RTO West 3.5.1
    market: ex-ante
    template: systemdata
    by: [node]
    every: 5min
    where: exists(ex_ante_price)
    columns:
      <<: *five_minutes
      SYSTEM_ELEMENT_TYPE: NODE
      SYSTEM_ELEMENT: "{node}"
      SYSTEM_ATTRIBUTE: EX_ANTE_PRICE
      ATTRIBUTE_VALUE: "{ex_ante_price}"
  rt_prices:
    title: Real-time nodal prices
    source: RTO West 3.5.1
    market: ex-post
    template: systemdata
    by: [node]
    every: 5min
    where: exists(rt_price)
    columns:
      <<: *five_minutes
      SYSTEM_ELEMENT_TYPE: NODE
      SYSTEM_ELEMENT: "{node}"
      SYSTEM_ATTRIBUTE: RT_PRICE
      ATTRIBUTE_VALUE: "{rt_price}"
  rt_congestion_parts:
    title: The congestion part of real-time prices
    source: RTO West 3.5.1.1
    market: ex-post
    template: systemdata
    by: [node]
    every: 5min
    where: exists(rt_price)
    columns:
      <<: *five_minutes
      SYSTEM_ELEMENT_TYPE: NODE
      SYSTEM_ELEMENT: "{node}"
      SYSTEM_ATTRIBUTE: RT_CONGESTION
      ATTRIBUTE_VALUE: "{rt_congestion}"
  rt_hub_prices:
    title: Real-time hub prices
    source: RTO West 3.5.2
    market: ex-post
    template: systemdata
    by: [hub]
    every: 5min
    where: exists(rt_hub_price)
    columns:
      <<: *five_minutes
      SYSTEM_ELEMENT_TYPE: HUB
      SYSTEM_ELEMENT: "{hub}"
      SYSTEM_ATTRIBUTE: RT_PRICE
      ATTRIBUTE_VALUE: "{rt_hub_price}"
  rt_zone_prices:
    title: Real-time zone prices
    source: RTO West 3.5.3
    market: ex-post
    template: systemdata
    by: [zone]
    every: 5min
    where: has_rt_zone_price
    columns:
      <<: *five_minutes
      SYSTEM_ELEMENT_TYPE: ZONE
      SYSTEM_ELEMENT: "{zone}"
      SYSTEM_ATTRIBUTE: RT_PRICE
      ATTRIBUTE_VALUE: "{rt_zone_price}"
