# In the order of the manual.
sections:
  charge_types:
    title: Charge types
    about: What customers are charged and credited. A positive amount is owed by the customer.
  parameters: {title: Parameters, about: "Rates, thresholds and switches, with the days on which each value holds."}
  methods: {title: Allocation methods, about: How a pool of money is shared among customers.}
  determinants: {title: Determinants, about: Named formulas on which charges and other rules are built.}
  inputs: {title: Inputs, about: The series of numbers that are imported.}
  lists: {title: Lists, about: "Customers, resources and the like, and what is recorded about each."}
  dimensions: {title: Dimensions, about: Keys that have no list of their own.}
  assertions: {title: Assertions, about: What must be true of every run. One that breaks any is not stored.}
  protocols: {title: Protocols, about: "Who may do what, by when, and what follows."}
  eligibility: {title: Eligibility, about: "Sets of criteria, all of which a customer must meet."}
  watches: {title: Watches, about: What is done unasked when the data shows something.}
  timeline: {title: Timeline, about: The dates that follow from an operating day.}
  runs: {title: Runs, about: "The kinds of settlement run, in order. Each bills the difference from the one before."}
  billing: {title: Billing, about: "The terms of invoices, payment and interest."}
  adjustments: {title: Adjustments, about: Codes for amounts that no formula gives.}
  meters: {title: Meters, about: "The inputs that are meter readings, and how their gaps are filled."}
  meter_checks: {title: Meter checks, about: The readings that are flagged or rejected.}
  markets: {title: Reserve markets, about: "Auctions of reserves: their offers, requirements and results."}
  rights_markets: {title: Rights markets, about: Auctions of transmission rights.}
  stages: {title: Market stages, about: "The dispatch of schedules and bids on the network, in the order of clearing."}
  reports: {title: Reports, about: Tables of formulas.}
  postings: {title: Postings, about: What is published on OASIS after an auction.}
  calendars: {title: Calendars, about: "Days and hours, such as those on peak."}

# By the class of the model that has the key.
keys:
  Described:
    title: A short name, for statements and the manual.
    description: Anything more that a reader should know.
  InForce:
    from: The first operating day, as 2024-06-03.
    through: The last operating day. Leave it out for no end.
    source: The tariff section, order or paper that this comes from.
    versions: Dated versions, which may not overlap. Each takes any key that it lacks from the rule.
    placeholder: With yes, this stands in for something that the source leaves open, and `check` points it out.
  TariffFile:
    time_zone: The zone of the operating day, as America/Los_Angeles.
    fiscal_year_starts: The month, from 1 to 12.
    include: Paths of shared rule files, as rules/common/calendars.yaml.
  DimensionRule:
    members: All of its members, if they are fixed.
    members_of: A list whose members it has, or charge_types.
  ValueRule:
    unit: A unit such as MW, MWh, USD/MWh or %.
    one_of: The words that it can be.
    refers_to: The dimension whose member it names.
  AttributeRule:
    optional: With yes, it may be blank.
    default: What a blank stands for.
    shared: With yes, a customer sees it on any member that its own rows name.
  ListRule:
    id: The dimension to which the list gives members.
    attributes: The columns of the list, by name.
    owner: The attribute that names the customer who may see a member's values.
    alias: A text attribute by which messages may name a member.
    event_time: The attribute that dates each row, which makes this a list of events.
    lasts: How long after its time an event can matter, as 2 h.
    sent_by: &sent With owner, a customer may send its own rows through the portal. The default is operator.
  InputRule:
    unit: A unit such as MW, MWh, USD or USD/MWh.
    by: Its dimensions.
    every: &grain An even part of an hour (10s, 5min, 15min), hour, day, month, year, fiscal_year or none.
    missing: What a missing row means. The default is error.
    fallback: A formula for a missing row. Its values are marked.
    only_for: A condition. A value other than zero for any other key is refused.
    required_for: A condition. For any other key, a missing row is zero.
    coarser: With spread, a longer reading of MWh or USD is divided evenly, and marked.
    replaces: Dimensions. A new import replaces everything for each such key and day that it holds.
    must_arrive: Some file must have brought the input for the day. Write {} for always.
    fed_by: The EIDE methods or OASIS reports that feed it.
    visible: Who may see its values. The default is owner.
    sent_by: *sent
    sent_for: A condition. A customer can send no value for any other key.
    sent_between: The least and the most that a customer may send, as [0 MW, 20000 MW].
    sent_until: A formula for the first instant that is too late for a customer to send a row of each hour.
  ParameterVersion:
    value: A number with its unit, as 1.5% or 2 MW, or yes or no.
    values: A value for each key, nested one level for each dimension in `by`.
  DeterminantVersion:
    formula: A formula of inputs, parameters and other determinants.
    unit: The unit in which it is shown. It is checked against the formula's.
    every: *grain
  MethodVersion:
    weight: A formula by customer. A pool is shared in proportion to it.
    fallback: The method for a pool that has no weight.
    direct: With yes, lines go straight to customers, and there is no pool.
  PartRule:
    method: The name of a method. A direct one needs a quantity and price, or an amount. Any other needs a pool.
    every: How often it makes a line, as 5min, hour, day or month.
    quantity: A formula. There is a line wherever it is not zero.
    price: A formula. Quantity times price must be USD.
    amount: A formula in USD, in place of quantity and price.
    to: Who pays, as resource.customer. Needless if the quantity is by customer.
    by: Dimensions that the quantity lacks, as for a flat fee on every customer.
    pool: A formula in USD, to be shared by the method's weight.
    within: Dimensions whose members get a pool each.
    fallback: The method for a pool that has no weight.
    parts: Several kinds of line, by name. Each takes any key that it lacks from the charge type.
    passes_on: The codes of a bill that it passes on, if not its own.
  AssertionVersion:
    holds: A condition that must be true.
    when: A condition that picks the rows to check.
    passed_on: An input by charge code, which the lines must equal.
    warns: The words of a warning. A run that breaks the assertion then settles, and says them.
  MilestoneVersion:
    offset: As 10 business days, 2 days or 1 month. Negative for before.
    after: The date that it counts from. The default is the operating day.
  ProtocolVersion:
    roles: Who takes part. If one is customer, each case belongs to one customer.
    fields: What events may carry.
    conditions: Named tests, for `if` and `unless`.
    states: Where a case can stand.
    events: What the roles may send. Exactly one opens a case.
    deadlines: What falls due, and what follows if it passes.
    based_on: A protocol to build on. This one replaces only what it names.
    template: With yes, it is only for building on.
  FieldRule:
    from_line: With yes, the portal fills it with the statement line that is being disputed.
  StateRule:
    final: With yes, a case is closed here.
  Conditional:
    if: Conditions that must all hold.
    unless: Conditions that must all fail.
  OutcomeRule:
    to: The next state, if it changes.
    effects: What is done, in order.
  TriggerRule:
    in: The states in which it can happen.
    outcomes: Alternatives. Any two must differ on some condition.
  EventRule:
    by: The roles that may send it.
    opens: With yes, it opens a case.
    needs: Its required fields.
    takes: Its optional fields.
  DeadlineRule:
    after: The time that it counts from, such as an event or a state.
    within: As 30 min, 60 days or 10 business days.
