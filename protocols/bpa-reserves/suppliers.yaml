# Becoming a supplier, and staying one.
lists:
  approvals:
    title: The reserves that each supplier is approved to supply
    description: The protocol `supplier` records them, or they can be imported.
    id: approval
    attributes:
      customer: {refers_to: customer}
      offers: {one_of: [spinning, supplemental, both, none]}
      by_case: {type: yes/no, default: no, title: "A case recorded it, and opens its yearly check of deliveries"}

inputs:
  deliveries:
    title: A supplier's deliveries in a month. With no row, they are worked out from the schedules.
    unit: MWh
    by: [customer]
    every: month
    fallback: sum(energy(scheduled_deliveries), per month)

parameters:
  least_deliveries:
    title: The average deliveries that a supplier must have
    source: BPA Operating Reserves C.7
    value: 150 MW
  longest_period:
    title: How often real-time data must be exchanged
    source: BPA Operating Reserves D.5
    value: 10 s

determinants:
  is_served:
    title: Whether a client is the supplier itself, or has chosen it
    source: &deliveries BPA Operating Reserves C.7
    formula: client == customer or client.spinning_supplier == customer or client.supplemental_supplier == customer
  scheduled_deliveries:
    title: The greater of the load and the generation of a supplier and its customers, so that no delivery counts twice
    source: *deliveries
    visible: owner
    formula: >
      max(sum(customer_load at customer = client where is_served, over client),
          sum(customer_generation at customer = client where is_served, over client))
  is_chosen:
    title: Whether any customer has chosen a supplier
    source: *deliveries
    every: day
    visible: owner
    formula: any(client.spinning_supplier == customer or client.supplemental_supplier == customer, over client)
  has_approvals:
    title: Whether a customer has any approval on record, even one that has ended
    source: BPA Operating Reserves C.10
    visible: public
    formula: any(exists(approval.offers), by approval.customer)
  offers_spinning:
    title: Whether a customer is an approved supplier of spinning reserve
    source: &either BPA Operating Reserves B.2 and C.1
    visible: public
    formula: any(approval.offers in ["spinning", "both"], by approval.customer)
  offers_supplemental:
    title: Whether a customer is an approved supplier of supplemental reserve
    source: *either
    visible: public
    formula: any(approval.offers in ["supplemental", "both"], by approval.customer)

watches:
  yearly_review:
    title: The yearly check of a supplier that was imported, and so has no case to open it
    source: BPA Operating Reserves C.7.b and C.7.c
    by: [customer]
    every: day
    where: >
      start_of(day) == offset(start_of(fiscal_year), 9 months) and customer != default_provider
      and as_of(is_chosen, start_of(fiscal_year)) and not any(approval.by_case, by approval.customer)
      and as_of(supplies_spinning or supplies_supplemental, start_of(day))
    open: delivery-review
    set: {due: start_of(day)}

eligibility:
  reserve-supplier:
    title: Supplier of operating reserves
    source: BPA Operating Reserves C and D
    fields: &facts
      expected_deliveries: {title: Average deliveries shown by contracts and expected use, unit: MW}
      data_period: {title: How often real-time data is exchanged, unit: s}
      automated: {title: Its resources or loads respond automatically to signals, type: yes/no, default: no}
      linked: {title: Its EMS has ICCP links to both control centers, type: yes/no, default: no}
      staffed: {title: Its EMS is staffed at all hours, type: yes/no, default: no}
      exchanges_data: {title: It exchanges schedules and meter readings by EIDE or CDE, type: yes/no, default: no}
      complies: {title: It complies with the WECC and NERC standards, type: yes/no, default: no}
      has_transmission: {title: It has firm transmission for its reserves, type: yes/no, default: no}
      bears_costs: {title: It will pay for installation and maintenance, type: yes/no, default: no}
      from_slice: {title: It would supply from the Slice product, type: yes/no, default: no}
      from_outside: {title: It would use a system or a resource in another control area, type: yes/no, default: no}
      observable: {title: BPA can measure and verify that response, type: yes/no, default: no}
    criteria:
      large_enough: {title: Deliveries are large enough to measure, source: C.7.a, holds: expected_deliveries >= least_deliveries}
      not_slice: {title: The supply is not from Slice, source: C.2, holds: not from_slice, figure: not from_slice}
      responds: {title: The response is automatic, source: A.7 and D.1, holds: automated, figure: automated}
      connected: {title: Both control centers are linked, source: C.3 and D.2, holds: linked, figure: linked}
      attended: {title: The EMS is always staffed, source: C.4, holds: staffed, figure: staffed}
      pays: {title: The supplier bears the costs, source: C.5 and C.6, holds: bears_costs, figure: bears_costs}
      standards: {title: It complies with the standards, source: C.8, holds: complies, figure: complies}
      deliverable: {title: It has firm transmission, source: C.33, holds: has_transmission, figure: has_transmission}
      messages: {title: It uses EIDE or CDE, source: D.3, holds: exchanges_data, figure: exchanges_data}
      frequent: {title: Real-time data comes often enough, source: D.5, holds: data_period <= longest_period}
      verifiable:
        title: A system or outside resource gives a response that can be measured
        source: B.4 and D.1.b
        holds: observable or not from_outside
        figure: observable or not from_outside

  independent-supplier:
    title: Independent supply, outside the one control area concept
    source: BPA Operating Reserves C.24 to C.27
    fields: &independence
      largest_loss: {title: The largest resource loss that it could have, unit: MW}
      own_reserve: {title: The reserve that it holds for that loss, unit: MW}
      evidence: {title: It has shown physical evidence of total independence, type: yes/no, default: no}
      equipped: {title: It has equipment by which BPA can check its net schedules, type: yes/no, default: no}
    criteria:
      covered: {title: Its reserve covers the whole loss, source: C.25, holds: own_reserve >= largest_loss}
      shown: {title: Independence is shown, source: C.25.b, holds: evidence, figure: evidence}
      checkable: {title: Its net schedules can be checked, source: C.25.c, holds: equipped, figure: equipped}

protocols:
  supplier:
    title: Supplier of reserves
    source: BPA Operating Reserves C
    roles: &roles
      customer: {title: The supplier}
      operator: {title: BPA Transmission Services}
    fields:
      <<: *facts
      offers: {title: The reserves that it would supply, one_of: [spinning, supplemental, both]}
      agreement: {title: The executed operating agreement}
      reason: {title: The reason}
      cost: {title: BPA's cost, unit: USD}
      work_order: {title: The work order}
    conditions:
      qualifies: {title: The applicant meets the criteria, eligibility: reserve-supplier}
      is_new: {title: The applicant is not a supplier already, holds: not offers_spinning and not offers_supplemental}
      is_a_cost: {title: The cost is above zero, holds: cost > 0}
      suspended: &suspended {title: It is suspended already, holds: "as_of(is_suspended, end_of(hour, now))"}
      supplied_all_along:
        title: Some customer had chosen it on the first day of the fiscal year
        source: C.7.c
        holds: as_of(is_chosen, start_of(fiscal_year, now)) and approved <= start_of(fiscal_year, now)
    values:
      costs_today:
        title: How many costs it has been billed today, which keeps two in one minute apart
        formula: count(occurs(installation, per day), by installation.customer)
      july: {title: The day after this fiscal year's nine months, formula: "offset(start_of(fiscal_year, now), 9 months)"}
    states:
      awaiting_agreement: {title: "Eligible, and awaiting an operating agreement"}
      approved: {title: Approved}
      refused: {title: Refused, final: yes}
      ended: {title: No longer a supplier, final: yes}
    events:
      apply:
        title: Applied
        by: customer
        opens: yes
        needs: [offers, expected_deliveries, data_period]
        takes: &answers
          [automated, linked, staffed, exchanges_data, complies, has_transmission, bears_costs, from_slice, from_outside,
           observable]
        if: is_new
        outcomes:
          - if: qualifies
            to: awaiting_agreement
            effects:
              - {notify: operator, text: "{customer} meets the criteria, and needs an operating agreement."}
          - unless: qualifies
            to: refused
            effects:
              - {notify: customer, text: "You cannot supply operating reserves. Not met: {unmet}"}
      approve:
        title: Approved
        source: C.10
        by: operator
        in: awaiting_agreement
        needs: agreement
        takes: *answers
        if: [qualifies, is_new]
        to: approved
        effects:
          - {record: approvals, id: case, set: {customer: customer, offers: offers, by_case: "yes"}}
          - {notify: customer, text: "You are approved as a supplier ({offers}), under {agreement}."}
      refuse:
        title: Refused
        by: operator
        in: awaiting_agreement
        needs: reason
        to: refused
        effects:
          - {notify: customer, text: "You cannot supply operating reserves. {reason}"}
      bill_installation:
        title: Installation billed
        source: C.5
        by: operator
        in: [awaiting_agreement, approved]
        needs: [cost, work_order]
        if: is_a_cost
        effects:
          - {record: installations, id: "{work_order} {now} ({customer} {costs_today + 1})", set: {customer: customer, time: now, amount: cost}}
          - {notify: customer, text: "Installation costs of {cost}, under {work_order}, are on your statement for today."}
      end:
        title: No longer able or eligible to supply
        source: B.3.c.vii
        by: [customer, operator]
        in: approved
        needs: reason
        to: ended
        effects:
          # The suspension covers the rest of today, so that the hours which it carried stay as they were.
          - {record: approvals, id: case, from: "end_of(day, now)", set: {offers: '"none"'}}
          - {open: suspension, unless: suspended, set: {reason: reason}}
    deadlines:
      review:
        title: The yearly check of deliveries
        source: C.7.b and C.7.c
        after: if(now < july, july, offset(july, 1 year))
        in: approved
        effects:
          - {open: delivery-review, if: supplied_all_along}

  delivery-review:
    title: Check of a supplier's deliveries from October to June
    source: BPA Operating Reserves C.7.c
    roles: *roles
    fields:
      due: {title: "The July 1 on which it fell due, which must be this fiscal year's", type: time}
    values:
      october: {title: The first day, formula: "start_of(fiscal_year, now)"}
      july: {title: The day after the last, formula: "offset(october, 9 months)"}
      average: {title: Average deliveries, formula: "sum(deliveries, from october until july) / (july - october)"}
    conditions:
      period_is_over: {title: June is over, holds: now >= july}
      this_year: {title: It is this fiscal year's check, holds: not exists(due) or due == july}
      is_a_supplier:
        title: The customer is a supplier other than BPA
        holds: customer != default_provider and (is_chosen or as_of(is_chosen, october))
      suspended: *suspended
      large_enough: {title: Deliveries were large enough, holds: average >= least_deliveries}
    states:
      passed: {title: Passed, final: yes}
      failed: {title: Failed, final: yes}
    events:
      review:
        title: Checked
        by: operator
        opens: yes
        takes: due
        if: [this_year, period_is_over, is_a_supplier]
        outcomes:
          - {if: large_enough, to: passed}
          - unless: large_enough
            to: failed
            effects:
              - {notify: customer, text: "Your deliveries from October to June averaged {average}, below {least_deliveries}."}
              - {open: suspension, unless: suspended, set: {reason: '"Deliveries from October to June were too small (C.7.c)."'}}

  independent-supply:
    title: Request to supply reserves independently
    source: BPA Operating Reserves C.24 to C.27
    roles: *roles
    fields:
      <<: *independence
      basis: {title: How it is independent, one_of: [load_tripping, integrated_process, interruptible_export, other]}
      automation_approved: {title: BPA has approved its automated systems and design, type: yes/no, default: no}
      starts: {title: The first day of independent supply, type: day}
      reason: {title: The reason}
    conditions:
      qualifies: {title: The applicant meets the criteria, eligibility: independent-supplier}
      systems_approved:
        title: For interruptible exports, BPA has approved the automated systems
        source: C.27.c
        holds: basis != "interruptible_export" or automation_approved
      not_backdated: {title: It starts today or later, holds: "starts >= start_of(day, now)"}
    states:
      pending: {title: Awaiting BPA's answer}
      overdue: {title: BPA's answer is overdue}
      granted: {title: Granted}
      denied: {title: Denied, final: yes}
      revoked: {title: Revoked, final: yes}
    events:
      request:
        title: Requested
        by: customer
        opens: yes
        needs: [basis, largest_loss, own_reserve]
        takes: [evidence, equipped]
        to: pending
        effects:
          - {notify: operator, text: "{customer} asks to supply independently. Answer by {answer_due}."}
      grant:
        title: Granted
        by: operator
        in: [pending, overdue]
        needs: starts
        takes: [largest_loss, own_reserve, evidence, equipped, automation_approved]
        if: [qualifies, systems_approved, not_backdated]
        to: granted
        effects:
          - {record: customers, id: customer, from: starts, set: {independent: "yes"}}
          - {notify: customer, text: "You supply independently from {starts}."}
      deny:
        title: Denied
        by: operator
        in: [pending, overdue]
        needs: reason
        to: denied
        effects:
          - {notify: customer, text: "You may not supply independently. {reason}"}
      revoke:
        title: Revoked
        by: operator
        in: granted
        needs: reason
        to: revoked
        effects:
          - {record: customers, id: customer, from: "end_of(day, now)", set: {independent: "no"}}
          - {notify: customer, text: "From tomorrow you have a reserve requirement again. {reason}"}
    deadlines:
      answer_due:
        title: The deadline for BPA's answer
        source: C.26
        after: request
        within: 60 days
        in: pending
        to: overdue
        effects:
          - {notify: [operator, customer], text: "BPA's answer was due by {answer_due}."}
