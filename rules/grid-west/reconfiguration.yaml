# What the rights auctions read and write. Their calendar is in protocols/grid-west/reconfiguration.yaml.
lists:
  flexibility:
    title: What a flexible existing right may schedule at each point. An injection is positive.
    id: flexible_range
    attributes:
      right: {refers_to: right}
      point: {title: A bus or hub}
      min_mw: {unit: MW}
      max_mw: {unit: MW}

  rights_bids:
    title: Bids to buy transmission rights, and offers to sell them
    id: bid
    daily: yes
    dated_by: auction_day
    fixed: [customer, auction]
    sent_by: owner
    attributes:
      auction: {title: "Its kind, such as monthly"}
      auction_day: {title: The day on which it is held}
      customer: {refers_to: customer}
      side: {one_of: [buy, sell]}
      right: {optional: yes, title: The right that is for sale}
      source: {optional: yes}
      sink: {optional: yes}
      mw: {unit: MW}
      price: {unit: USD/MW, title: For each product that it names}
      first_day: {optional: yes, title: As 2025-09-01. Blank is the first that is sold}
      last_day: {optional: yes, title: Blank is the last that is sold}
      hours: {optional: yes, title: "peak, off_peak, or such as HE7-22. Blank is all"}

  retained_rights:
    title: What the holders of flexible rights mean to keep, day-ahead
    id: retention
    daily: yes
    dated_by: auction_day
    fixed: [customer, auction, right]
    sent_by: owner
    attributes:
      auction: {title: Its kind}
      auction_day: {title: The day on which it is held}
      customer: {refers_to: customer}
      right: {title: The flexible right}
      point: {optional: yes}
      min_mw: {unit: MW, optional: yes}
      max_mw: {unit: MW, optional: yes}
      cap_mw: {unit: MW, optional: yes, title: On the total injection}
      operator_chooses: {type: yes/no, default: no, title: The operator is to release all that it can}
      first_day: {optional: yes, title: As 2025-09-01. Blank is the first that is sold}
      last_day: {optional: yes, title: Blank is the last that is sold}
      hours: {optional: yes, title: "peak, off_peak, or such as HE7-22. Blank is all"}

dimensions:
  award:
    title: One product of a winning bid, or of a release

inputs:                                   # each auction writes these, for the day on which it is held
  rights_bought:
    title: Transmission rights bought at auction
    unit: MW
    by: [customer, award]
    every: day
    missing: zero
  rights_sold:
    title: Transmission rights sold at auction
    unit: MW
    by: [customer, award]
    every: day
    missing: zero
  rights_price:
    title: The clearing price of a right, for its whole product
    unit: USD/MW
    by: [customer, award]
    every: day
  flexibility_payment:
    title: The AFC that a flexible right released, times its shadow prices
    unit: USD
    by: [customer, award]
    every: day
    missing: zero
  rights_rounding:
    title: A winner's share of what whole steps and cents would have left its auction short
    unit: USD
    by: [customer, award]
    every: day
    missing: zero

assertions:
  reconfiguration_is_neutral:
    title: All the net revenue of each day's rights auctions goes to R3A
    source: Grid West Reconfiguration Service 7.0
    holds: sum(amount("RCS-PAY", "RCS-CHG", "RCS-R3A")) == 0
