# The day-ahead reserve auction. docs/markets.md says what each key means.
markets:
  reserves:
    title: Day-ahead reserve market
    description: The paper clears after schedules close, and gives no times. Those under `rounds` are placeholders.
    source: Grid West Module 3b, Reserve Market 4.3 to 4.10
    offers: offers
    every: hour
    seller: offer.resource
    customer: offer.resource.customer
    product: offer.product
    region: offer.resource.region
    quantity: offer.mw
    price: if(offer.self_provided, least_offer_price, offer.price)
    capacity: reserve_capacity
    requirement: reserve_requirement
    obligation: reserve_obligation where customer_serves_load
    step: 0.001 MW
    meets:                                # in a shortage, earlier products are met first
      regulation: [regulation]
      spinning: [spinning, non_spinning]
      non_spinning: [non_spinning]
    checks:                               # an offer that fails one is rejected, with its title as the reason
      certified:
        title: the resource is not certified for this product
        source: Grid West Module 3b, Reserve Market 4.1 and 5.0
        holds: is_certified at offer.resource at offer.product
        needs: certifications
      deliverable:
        title: an outside resource needs its customer's right from its own node to a point inside
        source: Grid West Module 3b, Reserve Market 4.8
        holds: not offer.resource.outside or has_right_inside at offer.resource
      quick_enough:
        title: the resource cannot ramp this far in the time allowed
        source: Grid West Module 3b, Reserve Market 4.1
        holds: not exists(offer.resource.ramp_rate) or offer.mw <= offer.resource.ramp_rate * response_time
      not_below_floor:
        title: its price is below the least that may be offered
        source: Grid West Module 3b, Reserve Market 4.6
        holds: not exists(offer.price) or offer.price >= least_offer_price
      takes_price:
        title: self-provision takes the price, so it cannot ask for one
        source: Grid West Module 3b, Reserve Market 4.6
        holds: not (offer.self_provided and exists(offer.price) and offer.price > least_offer_price)
    results:
      reserve_award: {of: awards}
      reserve_price: {of: prices}
      contingency_only_award: {of: awards, where: offer.contingency_only}
      reserve_offered: {of: offers}
      reserve_sought: {of: requirements}
      reserve_shortfall: {of: shortfalls}
    registry: {traded: right_traded_away, acquired: rights_acquired}
    rounds:                               # a later round is held only after a shortfall
      - {offset: -1 day, at: "13:00"}
      - {offset: -1 day, at: "15:00"}
    placeholder: yes
    folder:
      resources: [customer, region, capacity]

lists:
  offers:
    title: Offers of reserve
    id: offer
    daily: yes
    event_time: interval_start
    fixed: [resource]
    sent_by: owner
    attributes:
      resource: {refers_to: resource}
      product: {refers_to: product}
      interval_start: {type: time}
      mw: {unit: MW}
      price: {unit: USD/MWh, optional: yes, title: For each MW and hour}
      self_provided: {type: yes/no, default: no, title: It takes whatever price clears}
      contingency_only: {type: yes/no, default: no, title: It is never used for balancing}

  certifications:
    title: Certificates of reserve resources. The protocol reserve-certification adds and ends them.
    id: certification
    attributes:
      resource: {refers_to: resource}
      product: {refers_to: product}
      in_force: {type: yes/no, default: yes}

parameters:
  least_offer_price:
    title: The least price of an offer, at which self-provision is offered
    source: Grid West Module 3b, Reserve Market 4.6, which leaves the minimum open
    value: 0 USD/MWh
    placeholder: yes
  response_time:
    title: How soon reserve must be fully effective
    source: Grid West Module 3b, Reserve Market 4.1
    value: 10 min

dimensions:
  withdrawal_point:
    title: The sink of a transmission right

inputs:                                   # the auction writes these, the first two from the registry of rights
  right_traded_away:
    title: What has been sold or transferred out of an existing right
    unit: MW
    by: [right]
    every: hour
    missing: zero
  rights_acquired:
    title: Rights that were bought, received or granted and are still held, by source and sink
    unit: MW
    by: [customer, node, withdrawal_point]
    every: hour
    missing: zero
  contingency_only_award:
    title: The part of an award that is for contingencies only
    unit: MW
    by: [resource, product]
    every: hour
    missing: zero
  reserve_offered:
    title: Reserve offered and not rejected
    unit: MW
    by: [resource, product]
    every: hour
    missing: zero
  reserve_sought:
    title: The requirement that the auction used
    unit: MW
    by: [region, product]
    every: hour
    missing: zero
    visible: public
  reserve_shortfall:
    title: The requirement that offers did not meet
    unit: MW
    by: [region, product]
    every: hour
    missing: zero
    visible: public                       # for the posting that there was one; customers are not shown its size

determinants:
  is_certified:
    title: Whether a resource is certified for a product
    source: Grid West Module 3b, Reserve Market 4.1
    formula: any(certification.in_force, by [certification.resource, certification.product])
  ends_inside:
    title: Whether a right ends at a point inside the control area
    source: &outside Grid West Module 3b, Reserve Market 4.8
    formula: >
      any(delivery_point == right.sink, over delivery_point)
      or any(not resource.outside and resource.node == right.sink, over resource)
  names_right_inside:
    title: Whether a resource names an existing right of its customer's, from its node to a point inside
    source: *outside
    formula: >
      resource.outside and exists(resource.right.translated) and resource.right.customer == resource.customer
      and resource.right.source == resource.node and ends_inside at resource.right
  right_left:
    title: The translated MW of an existing right that have not been sold or transferred
    source: *outside
    formula: max(0, min(right.translated, right.certified) - right_traded_away)
  point_is_inside:
    title: Whether a point of withdrawal is inside the control area
    source: *outside
    formula: >
      any(delivery_point == withdrawal_point, over delivery_point)
      or any(not resource.outside and resource.node == withdrawal_point, over resource)
  acquired_inside:
    title: The rights that a resource's customer has acquired from its node to points inside
    source: *outside
    formula: >
      sum(rights_acquired where point_is_inside, over withdrawal_point) at resource.customer at resource.node
      where resource.outside
  has_right_inside:
    title: Whether a resource's customer holds an injection-withdrawal right from it to a point inside
    source: *outside
    formula: (names_right_inside and right_left at resource.right > 0) or acquired_inside > 0
  deliverable_capacity:
    title: A resource's capacity. Outside resources that deliver by the same rights share them by their capacities.
    source: *outside
    formula: >
      if(resource.outside and resource.capacity > 0,
         resource.capacity * min(1, ((right_left / capacity_on_right) at resource.right where names_right_inside)
                                    + acquired_inside / capacity_at_node at resource.customer at resource.node),
         resource.capacity)
  reserve_capacity:
    title: The most that a resource can win, over all its offers, within its capacity and what it can ramp in time
    source: Grid West Module 3b, Reserve Market 4.1
    formula: >
      if(exists(resource.ramp_rate), min(deliverable_capacity, resource.ramp_rate * response_time),
         deliverable_capacity)
  capacity_on_right:
    title: The capacity of the outside resources that deliver by a right
    source: *outside
    formula: >
      sum(resource.capacity where names_right_inside and exists(resource.capacity), by resource.right)
  capacity_at_node:
    title: The capacity of a customer's outside resources at a node
    source: *outside
    formula: >
      sum(resource.capacity where resource.outside and exists(resource.capacity), by [resource.customer, resource.node])
  customer_serves_load:
    title: Whether a customer has scheduled load in the control area
    source: Grid West Module 3b, Reserve Market 4.5
    formula: sum(customer_load, over region) > 0
