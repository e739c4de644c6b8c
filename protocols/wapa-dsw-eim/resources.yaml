# Registering a resource, and certifying one to take part in the market. The paper names the steps, and gives no figures.
adjustments:
  PSEUDO-TIE:
    title: Costs of a pseudo-tie
    source: &certification DSW EIM business practice, Operations Overview - Resource Certification

parameters:
  certification_deposit:
    title: The deposit that goes with an application
    source: *certification
    value: 1500 USD
    placeholder: yes

eligibility:
  participating-resource:
    title: A resource that may take part in the market itself
    source: *certification
    fields: &review
      deposit: {title: The deposit received, unit: USD, default: 0}
      metered: {title: Its metering meets the market operator's terms, type: yes/no, default: no}
      telemetered: {title: Its telemetry and communications meet them, type: yes/no, default: no}
      external: {title: It is outside the balancing authority area, type: yes/no, default: no}
      pseudo_tied: {title: A pseudo-tie into the area is in place, type: yes/no, default: no}
    criteria:
      paid: {title: The deposit is paid, holds: deposit >= certification_deposit}
      metering: {title: Metering passes the technical review, holds: metered, figure: metered}
      telemetry: {title: Telemetry passes the technical review, holds: telemetered, figure: telemetered}
      inside:
        title: It is in the area, or pseudo-tied into it
        holds: not external or pseudo_tied
        figure: not external or pseudo_tied

protocols:
  resource-registration:
    title: Registration of a resource, or of a change to one
    source: DSW EIM business practice, Operations Overview - Resource Registration
    roles: &roles
      customer: {title: The resource's customer}
      operator: {title: The EIM entity}
    fields:
      name: {title: The resource's id}
      kind: {title: Its kind, one_of: [load, generator]}
      priced_at: {title: Its pricing node, refers_to: node}
      capacity: {title: Its capacity, unit: MW}
      variable: {title: Its output follows the weather, type: yes/no, default: no}
      starts: {title: The first day of the registration or the change, type: day}
      reason: {title: The reason}
    conditions:
      not_anothers:
        title: The id is not that of another customer's resource
        holds: not as_of(any(resource == name and resource_owner != customer, over resource), starts)
      is_new: {title: The resource is new, holds: "not as_of(any(resource == name and resource_owner == customer, over resource), starts)"}
      not_promised:
        title: The id is not registered to another customer from a later day
        # A new registration has no last day, so it would take that resource over.
        holds: >
          not is_new
          or not any(any(resource == name and resource_owner != customer, over resource),
                     from starts until offset(starts, 3 years))
      has_capacity: {title: The capacity is above zero, holds: capacity > 0}
      not_backdated: {title: It starts today or later, holds: "starts >= start_of(day, now)"}
    states:
      pending: {title: Awaiting review}
      registered: {title: Registered, final: yes}
      refused: {title: Refused, final: yes}
    events:
      submit:
        title: Submitted
        by: customer
        opens: yes
        needs: [name, kind, priced_at, capacity, variable, starts]
        if: [not_anothers, not_promised, has_capacity, not_backdated]
        to: pending
        effects:
          - {notify: operator, text: "{customer} asks to register {name} from {starts}."}
      register:
        title: Registered
        by: operator
        in: pending
        takes: starts
        if: [not_anothers, not_promised, not_backdated]
        to: registered
        effects:
          - record: resources
            if: is_new
            id: name
            from: starts
            set: {customer: customer, kind: kind, node: priced_at, capacity: capacity, variable: variable, participating: "no"}
          - record: resources
            unless: is_new
            id: name
            from: starts
            set: {kind: kind, node: priced_at, capacity: capacity, variable: variable}
          - {notify: customer, text: "{name} is registered from {starts}."}
      refuse:
        title: Refused
        by: operator
        in: pending
        needs: reason
        to: refused
        effects:
          - {notify: customer, text: "{name} is not registered. {reason}"}

  resource-certification:
    title: Certification of a participating resource
    source: *certification
    placeholder: yes
    roles: *roles
    fields:
      <<: *review
      resource: {title: The resource, refers_to: resource}
      starts: {title: "Its first day in the market, or out of it", type: day}
      tie_costs: {title: The EIM entity's costs of the pseudo-tie, unit: USD}
      reason: {title: The reason}
    conditions:
      own_generator:
        title: The resource is the applicant's generator
        holds: resource.customer == customer and resource.kind == "generator"
      not_yet: {title: It does not take part already, holds: not resource.participating}
      paid: {title: The deposit is paid, holds: deposit >= certification_deposit}
      is_a_cost: {title: The costs are not below zero, holds: tie_costs >= 0}
      qualifies: {title: The resource passes the technical review, eligibility: participating-resource}
      not_backdated: {title: It starts today or later, holds: "starts >= start_of(day, now)"}
    states:
      awaiting_deposit: {title: Awaiting the deposit}
      in_review: {title: In technical review}
      certified: {title: Certified}
      refused: {title: Refused, final: yes}
      withdrawn: {title: Withdrawn, final: yes}
    events:
      apply:
        title: Applied
        by: customer
        opens: yes
        needs: resource
        takes: external
        if: [own_generator, not_yet]
        to: awaiting_deposit
        effects:
          - {notify: customer, text: "The application for {resource} is taken up once a deposit of {certification_deposit} is paid."}
          - {notify: operator, text: "{customer} applies for {resource} to take part in the market."}
      process:
        title: Deposit received
        by: operator
        in: awaiting_deposit
        needs: deposit
        takes: external
        if: paid
        to: in_review
        effects:
          - {notify: customer, text: "{resource} is in technical review."}
      tie:
        title: Pseudo-tie in place
        by: operator
        in: in_review
        needs: [pseudo_tied, tie_costs]
        if: is_a_cost
        effects:
          - {adjust: tie_costs, code: PSEUDO-TIE, text: "The pseudo-tie of {resource}"}
      review:
        title: Reviewed
        by: operator
        in: in_review
        needs: [metered, telemetered, starts]
        if: not_backdated
        outcomes:
          - if: qualifies
            to: certified
            effects:
              - {record: resources, id: resource, from: starts, set: {participating: "yes"}}
              - {notify: customer, text: "{resource} is certified. From {starts} it settles with the market operator."}
          - unless: qualifies
            effects:
              - {notify: customer, text: "{resource} cannot be certified yet. Not met: {unmet}"}
      refuse:
        title: Refused
        by: operator
        in: [awaiting_deposit, in_review]
        needs: reason
        to: refused
        effects:
          - {notify: customer, text: "{resource} is not certified. {reason}"}
      leave:
        title: Left the market
        by: [customer, operator]
        in: certified
        needs: starts
        if: not_backdated
        to: withdrawn
        effects:
          - {record: resources, id: resource, from: starts, set: {participating: "no"}}
          - {notify: [customer, operator], text: "From {starts}, {resource} is a non-participating resource."}
      withdraw: {title: Withdrawn, by: customer, in: [awaiting_deposit, in_review], to: withdrawn}

determinants:
  resource_owner:
    title: A resource's customer on the day
    source: DSW EIM business practice, Operations Overview - Resource Registration
    every: day
    formula: resource.customer
