# The Reconfiguration Service: who may trade rights, and when. docs/rights.md says what each key means.
rights_markets:
  reconfiguration:
    title: Transmission Rights Reconfiguration Service
    description: >
      The paper gives no registration deadline, no method for X-factors, and no week for the annual auction. Those
      here are placeholders.
    source: Grid West Reconfiguration Service 4.0 to 4.6, and its table of execution times
    placeholder: yes
    lists: {existing: transmission_rights, flexibility: flexibility, bids: rights_bids, retained: retained_rights}
    results:
      bought: rights_bought
      sold: rights_sold
      price: rights_price
      released: flexibility_payment
      rounding: rights_rounding
    peak: peak
    year_starts: 9
    step: 0.001 MW
    price_places: 6
    pricing: path                         # or bus-difference, which can leave the operator in deficit
    # price_cap: 5000 USD/MW              # for one product
    # holding_cap: 2000 MW                # held and bid for, by one customer
    participants:                         # a customer that fails one cannot trade, with its title as the reason
      is_customer:
        title: only a transmission customer may trade rights
        source: Grid West Reconfiguration Service 4.3
        holds: customer.kind == "customer"
      authorized:
        title: the customer is not authorized to trade rights
        source: Grid West Reconfiguration Service 4.3
        holds: customer.trades_rights
    credit_limit: customer.credit_limit
    registration: {offset: -1 day, at: "12:00"}
    x_factor_confidence: 95%
    x_factor_places: 2

    auctions:
      annual:
        title: Annual rights auction
        description: The paper says only that it is on a weekday in June, and not a Friday.
        held_on: business_days
        not_on: [Friday]
        months: [6]
        full_week: second
        at: "14:00"
        opens_before: 14 days
        closes_before: 1 day
        sells: {every: month, from: next year, through: end of year}
      monthly:
        title: Monthly rights auction
        held_on: business_days
        not_on: [Friday]
        full_week: last
        at: "11:00"
        opens_before: 7 days
        closes_before: 1 day
        sells: {every: month, from: next month, through: end of year}
      intra-monthly:
        title: Intra-monthly rights auction
        held_on: business_days
        at: "09:00"
        opens_before: 1 day
        closes_before: 1 hour
        sells: {every: day, from: 2 days, through: end of month}
      day-ahead:
        title: Day-ahead rights auction
        description: A Friday's sells Saturday, Sunday and Monday, and one before a holiday sells that too.
        held_on: business_days
        at: "07:00"
        opens_before: 8 hours
        closes_before: 1 hour
        sells: {every: hour, from: 1 day, through: 1 business day}
        day_ahead: yes

    postings:
      window:
        title: The notice that bids are taken
        of: window
        template: message
        columns:
          CATEGORY: Rights auction
          VALID_FROM_TIME: "{opens}"
          VALID_TO_TIME: "{closes}"
          SUBJECT: "{title} of {day}"
          MESSAGE: "Rights from {start} until {stop} are auctioned at {runs}. Bids close at {closes}."
      afc:
        title: Available flowgate capacity
        of: afc
        template: systemdata
        columns:
          SYSTEM_ELEMENT_TYPE: Flowgate
          SYSTEM_ELEMENT: "{flowgate}"
          SYSTEM_ATTRIBUTE: "AFC {direction}"
          START_TIME: "{start}"
          STOP_TIME: "{stop}"
          ATTRIBUTE_VALUE: "{mw}"
          ATTRIBUTE_UNITS: MW
          ANNOTATION: "{product}"
      pufs:
        title: Path utilization factors
        of: pufs
        template: systemdata
        columns:
          SYSTEM_ELEMENT_TYPE: Flowgate
          SYSTEM_ELEMENT: "{flowgate}"
          SYSTEM_ATTRIBUTE: "PUF of {point}"
          START_TIME: "{start}"
          STOP_TIME: "{stop}"
          ATTRIBUTE_VALUE: "{puf}"
          ANNOTATION: "{product}"
      flowgate_awards:
        title: The MW awarded on each flowgate
        of: flowgate_prices
        template: systemdata
        columns:
          SYSTEM_ELEMENT_TYPE: Flowgate
          SYSTEM_ELEMENT: "{flowgate}"
          SYSTEM_ATTRIBUTE: "Awarded {direction}"
          START_TIME: "{start}"
          STOP_TIME: "{stop}"
          ATTRIBUTE_VALUE: "{awarded_mw}"
          ATTRIBUTE_UNITS: MW
          ANNOTATION: "{product}"
      flowgate_prices:
        title: Shadow prices
        of: flowgate_prices
        template: systemdata
        columns:
          SYSTEM_ELEMENT_TYPE: Flowgate
          SYSTEM_ELEMENT: "{flowgate}"
          SYSTEM_ATTRIBUTE: "Price {direction}"
          START_TIME: "{start}"
          STOP_TIME: "{stop}"
          ATTRIBUTE_VALUE: "{price}"
          ATTRIBUTE_UNITS: $/MW
          ANNOTATION: "{product}"
      point_prices:
        title: Prices at the scheduling points
        of: point_prices
        template: systemdata
        columns:
          SYSTEM_ELEMENT_TYPE: Scheduling point
          SYSTEM_ELEMENT: "{point}"
          SYSTEM_ATTRIBUTE: Price
          START_TIME: "{start}"
          STOP_TIME: "{stop}"
          ATTRIBUTE_VALUE: "{price}"
          ATTRIBUTE_UNITS: $/MW
          ANNOTATION: "{product}"
      bought:
        title: The MW awarded to buyers
        of: totals
        template: systemdata
        columns:
          SYSTEM_ELEMENT_TYPE: Auction
          SYSTEM_ELEMENT: "{auction}"
          SYSTEM_ATTRIBUTE: Total bought
          START_TIME: "{start}"
          STOP_TIME: "{stop}"
          ATTRIBUTE_VALUE: "{bought_mw}"
          ATTRIBUTE_UNITS: MW
          ANNOTATION: "{product}"
      sold:
        title: The MW awarded to sellers
        of: totals
        template: systemdata
        columns:
          SYSTEM_ELEMENT_TYPE: Auction
          SYSTEM_ELEMENT: "{auction}"
          SYSTEM_ATTRIBUTE: Total sold
          START_TIME: "{start}"
          STOP_TIME: "{stop}"
          ATTRIBUTE_VALUE: "{sold_mw}"
          ATTRIBUTE_UNITS: MW
          ANNOTATION: "{product}"
