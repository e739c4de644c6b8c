# What is posted after each reserve auction. A formula stands in braces.
parameters:
  fewest_sellers_posted:
    title: A total is posted only if this many customers are in it, so that none can work out another's part
    source: Common practice. The paper is silent.
    value: 3
    placeholder: yes
  service_code:
    title: A product's code in OASIS
    source: NAESB OASIS templates, AS_TYPE
    type: text
    by: [product]
    values: {regulation: RF, spinning: SP, non_spinning: SU}

determinants:
  enough_offered:
    title: Whether enough customers offered for the total to be posted
    source: &roles Grid West Module 3b, Reserve Market 4.7 and 5.0
    visible: public
    formula: >
      count(sum(reserve_offered, by [resource.customer, resource.region, product]) > 0, over customer)
      >= fewest_sellers_posted
  enough_awarded:
    title: Whether enough customers won for the total to be posted
    source: *roles
    visible: public
    formula: >
      count(sum(reserve_award, by [resource.customer, resource.region, product]) > 0, over customer)
      >= fewest_sellers_posted
  total_offered:
    title: Reserve offered in a region, or zero if too few customers are in it
    source: *roles
    visible: public
    formula: sum(reserve_offered, by [resource.region, product]) where enough_offered
  total_awarded:
    title: Reserve awarded in a region, or zero if too few customers are in it
    source: *roles
    visible: public
    formula: sum(reserve_award, by [resource.region, product]) where enough_awarded

postings:
  reserve_offerings:
    title: Each requirement, with its clearing price
    source: *roles
    market: reserves
    template: ancoffering
    by: [region, product]
    every: hour
    where: reserve_sought > 0 or exists(reserve_price)
    optional: [OFFER_PRICE]
    columns:
      CONTROL_AREA: "{region}"
      START_TIME: "{start_of(hour)}"
      STOP_TIME: "{end_of(hour)}"
      CAPACITY: "{reserve_sought}"
      SERVICE_INCREMENT: HOURLY
      AS_TYPE: "{service_code}"
      OFFER_PRICE: "{reserve_price}"
      PRICE_UNITS: $/MW-HOUR
      SERVICE_DESCRIPTION: "Requirement and clearing price of {product} reserve"

  requirements:
    title: Requirements
    source: *roles
    market: reserves
    template: systemdata
    by: [region, product]
    every: hour
    where: reserve_sought > 0
    columns:
      SYSTEM_ELEMENT_TYPE: REGION
      SYSTEM_ELEMENT: "{region}"
      SYSTEM_ATTRIBUTE: "{service_code}_REQUIREMENT"
      START_TIME: "{start_of(hour)}"
      STOP_TIME: "{end_of(hour)}"
      ATTRIBUTE_VALUE: "{reserve_sought}"
      ATTRIBUTE_UNITS: MW
  prices:
    title: Clearing prices
    source: *roles
    market: reserves
    template: systemdata
    by: [region, product]
    every: hour
    where: exists(reserve_price)
    columns:
      SYSTEM_ELEMENT_TYPE: REGION
      SYSTEM_ELEMENT: "{region}"
      SYSTEM_ATTRIBUTE: "{service_code}_PRICE"
      START_TIME: "{start_of(hour)}"
      STOP_TIME: "{end_of(hour)}"
      ATTRIBUTE_VALUE: "{reserve_price}"
      ATTRIBUTE_UNITS: $/MW-HOUR
  offered:
    title: Totals offered
    source: *roles
    market: reserves
    template: systemdata
    by: [region, product]
    every: hour
    where: enough_offered
    columns:
      SYSTEM_ELEMENT_TYPE: REGION
      SYSTEM_ELEMENT: "{region}"
      SYSTEM_ATTRIBUTE: "{service_code}_OFFERED"
      START_TIME: "{start_of(hour)}"
      STOP_TIME: "{end_of(hour)}"
      ATTRIBUTE_VALUE: "{total_offered}"
      ATTRIBUTE_UNITS: MW
  awarded:
    title: Totals awarded
    source: *roles
    market: reserves
    template: systemdata
    by: [region, product]
    every: hour
    where: enough_awarded
    columns:
      SYSTEM_ELEMENT_TYPE: REGION
      SYSTEM_ELEMENT: "{region}"
      SYSTEM_ATTRIBUTE: "{service_code}_AWARDED"
      START_TIME: "{start_of(hour)}"
      STOP_TIME: "{end_of(hour)}"
      ATTRIBUTE_VALUE: "{total_awarded}"
      ATTRIBUTE_UNITS: MW

  cleared:
    title: Notice that the auction has cleared
    source: *roles
    market: reserves
    template: message
    every: day
    columns:
      CATEGORY: RESERVES
      VALID_FROM_TIME: "{start_of(day)}"
      VALID_TO_TIME: "{end_of(day)}"
      SUBJECT: The reserve auction has cleared
      MESSAGE: Requirements, clearing prices and totals are posted. Each customer is told its own awards.
  shortfalls:
    title: Notice of each shortfall. Its size is left out, since it would give away a lone seller's award.
    source: Grid West Module 3b, Reserve Market 4.5
    market: reserves
    template: message
    by: [region, product]
    every: hour
    where: reserve_shortfall > 0
    columns:
      CATEGORY: RESERVES
      VALID_FROM_TIME: "{start_of(hour)}"
      VALID_TO_TIME: "{end_of(hour)}"
      SUBJECT: "Shortfall of {product} reserve in {region}"
      MESSAGE: "Offers did not meet the requirement of {reserve_sought} MW."
