# Disputes, as docs/disputes.md describes them. The paper calls its dates illustrative.
dimensions:
  dispute_ground:
    title: What a dispute is about
    members: [meter_data, price, calculation, certification, translation, timeliness, tariff_terms, other]

parameters:
  arbitrable:
    title: Whether a dispute on this ground may go to arbitration
    description: >
      The paper calls for such a list and gives none. This one has the errors that it names in 4.1 and 4.2, and whether
      a dispute was timely (4.3).
    source: Grid West Module 3c, Dispute Resolution 5.0
    placeholder: yes
    by: [dispute_ground]
    values:
      meter_data: yes
      price: yes
      calculation: yes
      certification: yes
      translation: yes
      timeliness: yes
      tariff_terms: no
      other: no

protocols:
  # What every dispute shares, from receipt to arbitration. Each kind adds how it is made, granted and awarded.
  dispute:
    title: Dispute
    source: Grid West Module 3c, Dispute Resolution 4.3, 5.0 and Table 6.1
    template: yes
    roles:
      customer: {title: The transmission customer}
      operator: {title: The transmission provider}
      arbitrator: {title: The neutral arbitrator}
    fields:
      reasons: {title: Reasons for the dispute}
      remedy: {title: The remedy asked for}
      supporting_data: {title: Supporting data}
      information: {title: Further information}
      status: {title: Status, one_of: [open, deferred]}
      resolution: {title: The resolution and its reasons}
      ground: {title: What is still in dispute, refers_to: dispute_ground}
      decision: {title: The arbitrator's decision}
      costs: {title: Costs of the arbitration, unit: USD}
      customer_share: {title: The share of the costs that the customer bears, unit: "%"}
    conditions:
      actionable:
        title: The ground is one that may go to arbitration
        source: Grid West Module 3c, Dispute Resolution 5.0
        holds: arbitrable at ground
      costs_in_range:
        title: The costs are not negative, and the customer's share is from 0 to 100%
        source: Grid West Module 3c, Dispute Resolution 5.0
        holds: costs >= 0 and (not exists(customer_share) or customer_share >= 0 and customer_share <= 100%)
    states:
      returned: {title: Returned as incomplete}
      received: {title: Received}
      under_review: {title: Under review}
      granted: {title: Granted}
      denied: {title: Denied}
      arbitration_requested: {title: Arbitration requested}
      in_arbitration: {title: In arbitration}
      arbitrated: {title: Decided by the arbitrator, final: yes}
      closed: {title: Closed, final: yes}
      lapsed: {title: Not completed in time, final: yes}
      withdrawn: {title: Withdrawn, final: yes}
    events:
      post_status:
        title: Status posted
        by: operator
        in: [received, under_review]
        needs: status
        to: under_review
        effects:
          - {notify: customer, text: "The dispute is {status}. Its resolution is due by {resolution_due}."}
      add_information:
        title: Information added
        by: [customer, operator]
        in: [received, under_review, arbitration_requested, in_arbitration]
        needs: information
        effects:
          - {notify: [customer, operator], text: "{information}"}
      deny:
        title: Denied
        by: operator
        in: [received, under_review]
        needs: resolution
        to: denied
        effects:
          - {notify: customer, text: "Denied. Arbitration may be requested until {request_due}. {resolution}"}
      request_arbitration:
        title: Arbitration requested
        by: customer
        in: [granted, denied]  # a grant may give less than was asked for
        needs: ground
        takes: information
        if: actionable
        to: arbitration_requested
        effects:
          - notify: [customer, operator, arbitrator]
            text: "{customer} asks for arbitration on {ground}. The decision is due by {decision_due}."
      post_arbitration_status:
        title: Status of the arbitration posted
        by: arbitrator
        in: [arbitration_requested, in_arbitration]
        needs: status
        to: in_arbitration
        effects:
          - {notify: [customer, operator], text: "The arbitration is {status}."}
      withdraw:
        title: Withdrawn
        by: customer
        in: [returned, received, under_review]
        to: withdrawn
        effects:
          - {notify: operator, text: "{customer} has withdrawn the dispute."}
    # The paper sets no penalty for a late provider or arbitrator, so the parties are told and the case goes on.
    deadlines:
      status_due:
        title: The deadline for a status
        after: received
        within: 7 business days
        in: received
        effects:
          - {notify: [customer, operator], text: "A status was due by {status_due}."}
      resolution_due:
        title: The deadline for a resolution
        after: received
        within: 30 business days
        in: [received, under_review]
        effects:
          - {notify: [customer, operator], text: "A resolution was due by {resolution_due}."}
      request_due:
        title: The deadline to request arbitration
        after: granted otherwise denied
        within: 10 business days
        in: [granted, denied]
        to: closed
        effects:
          - {notify: [customer, operator], text: "No arbitration was requested, so the resolution stands."}
      arbitration_status_due:
        title: The deadline for the arbitrator's status
        after: request_arbitration
        within: 7 business days
        in: arbitration_requested
        effects:
          - {notify: [customer, operator, arbitrator], text: "A status was due by {arbitration_status_due}."}
      decision_due:
        title: The deadline for the arbitrator's decision
        after: request_arbitration
        within: 90 days
        in: [arbitration_requested, in_arbitration]
        effects:
          - {notify: [customer, operator, arbitrator], text: "A decision was due by {decision_due}."}

  billing-dispute:
    title: Billing dispute
    description: A customer disputes a charge on its statement or invoice. The amount is still due meanwhile.
    source: Grid West Module 3c, Dispute Resolution 4.1, 4.3 and 4.4
    based_on: dispute
    fields:
      operating_day: {title: Operating day, type: day}
      bill: {title: Statement or invoice, type: bill}
      interval: {title: Start of the first settlement interval in dispute, type: time}
      charge_type: {title: Charge type, type: charge_type}
      determinant: {title: Billing determinant, from_line: yes}
      credit: {title: Credit to the customer, unit: USD}
      prevailing: {title: The party that prevails, one_of: [customer, operator]}
      further_credit: {title: Credit beyond any that was granted, unit: USD, default: 0}
      resettlement: {title: Whether the day is to be resettled, type: yes/no, default: no}
      timeliness_share: {title: The customer's share of the costs of a ruling on timeliness, unit: "%"}
    values:
      customer_costs:
        title: The losing party bears the costs, unless the arbitrator shares them otherwise (5.0)
        formula: costs * (customer_share otherwise if(prevailing == "operator", 100%, 0%))
      timeliness_costs:
        title: The same, for a ruling on timeliness
        formula: costs * (timeliness_share otherwise if(prevailing == "operator", 100%, 0%))
    conditions:
      complete:
        title: The dispute gives all eight facts
        given: [operating_day, bill, interval, charge_type, determinant, reasons, remedy, supporting_data]
      timely:
        title: The dispute is made in time after its statement or invoice
        source: Grid West Module 3c, Dispute Resolution, Table 6.1
        holds: not exists(bill) or now < submission_due
        figure: submission_due
      same_day:
        title: The statement or invoice bills the operating day in dispute
        covers: [bill, operating_day]
      fitting_ground:
        title: The ground is timeliness if the dispute stands rejected as late, and not otherwise
        holds: (ground == "timeliness") == (exists(late) and not exists(rule_on_timeliness))
      on_timeliness: {title: The arbitration is about timeliness, holds: ground == "timeliness"}
      on_the_merits: {title: The arbitration is about the bill and not timeliness, holds: not on_timeliness}
      customer_prevails: {title: The customer prevails, holds: prevailing == "customer"}
      timeliness_costs_in_range:
        title: The costs are not negative, and the customer's share is from 0 to 100%
        holds: costs >= 0 and (not exists(timeliness_share) or timeliness_share >= 0 and timeliness_share <= 100%)
      is_a_credit: {title: The credit is above zero, holds: credit > 0}
      no_charge: {title: The further credit is not negative, holds: further_credit >= 0}
      resettlement_ordered: {title: The arbitrator orders a resettlement, holds: resettlement}
    states:
      late: {title: Rejected as late}
    events:
      submit:
        title: Submitted
        by: customer
        opens: yes
        in: returned
        takes: [operating_day, bill, interval, charge_type, determinant, reasons, remedy, supporting_data]
        if: same_day
        outcomes:
          - unless: timely
            to: late
            effects:
              - notify: [customer, operator]
                text: >
                  {customer}'s dispute of {bill} is rejected as late, since it was due by {submission_due}. Arbitration
                  of its timeliness may be requested until {request_due}.
          - if: [timely, complete]
            to: received
            effects:
              - notify: [customer, operator]
                text: >
                  {customer} disputes {charge_type} for {operating_day} on {bill}. A status is due by {status_due},
                  and a resolution by {resolution_due}. The amount in dispute must still be paid.
          - if: timely
            unless: complete
            to: returned
            effects:
              - {notify: customer, text: "Returned. Complete it by {submission_due}. Not met: {unmet}"}
      grant:
        title: Granted, with an adjustment
        by: operator
        in: [received, under_review]
        needs: [credit, resolution]
        if: is_a_credit
        to: granted
        effects:
          - {adjust: -credit, code: MISC-ADJ, text: "Dispute of {charge_type} for {operating_day}"}
          - notify: customer
            text: >
              Granted. Your next statement will credit {credit}. Arbitration may be requested until {request_due}.
              {resolution}
      grant_resettlement:
        title: Granted, with a resettlement
        by: operator
        in: [received, under_review]
        needs: resolution
        to: granted
        effects:
          - {resettle: operating_day, text: "Dispute {case}"}
          - notify: customer
            text: >
              Granted. {operating_day} will be resettled. Arbitration may be requested until {request_due}. {resolution}
      request_arbitration:
        title: Arbitration requested
        by: customer
        in: [granted, denied, late]
        needs: ground
        takes: information
        if: [actionable, fitting_ground]
        to: arbitration_requested
        effects:
          - notify: [customer, operator, arbitrator]
            text: "{customer} asks for arbitration on {ground}. The decision is due by {decision_due}."
      rule_on_timeliness:
        title: Timeliness decided by the arbitrator
        description: A dispute that is found timely goes back to the provider, whose clocks start then.
        by: arbitrator
        in: [arbitration_requested, in_arbitration]
        needs: [decision, prevailing, costs]
        takes: timeliness_share
        if: [on_timeliness, timeliness_costs_in_range]
        effects:
          - {adjust: timeliness_costs, code: ADR-COST, text: Costs of a ruling on timeliness}
          - notify: [customer, operator]
            text: >
              The {prevailing} prevails. {customer} bears {round(timeliness_costs, to 0.01 USD)} of the costs of
              {costs}. {decision}
        outcomes:
          - {unless: customer_prevails, to: arbitrated}
          - if: [customer_prevails, complete]
            to: received
            effects:
              - notify: [customer, operator]
                text: The dispute is accepted. A status is due by {status_due}, and a resolution by {resolution_due}.
          - if: customer_prevails
            unless: complete
            to: returned
            effects:
              - {notify: customer, text: "Returned. Complete it by {submission_due}. Not met: {unmet}"}
      award:
        title: Decided by the arbitrator
        by: arbitrator
        in: [arbitration_requested, in_arbitration]
        needs: [decision, prevailing, costs]
        takes: [customer_share, further_credit, resettlement]
        if: [on_the_merits, costs_in_range, no_charge]
        to: arbitrated
        effects:
          - {adjust: -further_credit, code: MISC-ADJ, text: "Award on {charge_type} for {operating_day}"}
          - {resettle: operating_day, if: resettlement_ordered, text: "Award in {case}"}
          - {adjust: customer_costs, code: ADR-COST, text: Costs of arbitration}
          - notify: [customer, operator]
            text: >
              The {prevailing} prevails. {customer} is credited {further_credit}, and bears
              {round(customer_costs, to 0.01 USD)} of the costs of {costs}. {decision}
    deadlines:
      # The paper gives a returned dispute no time of its own. One that names no bill counts from its opening.
      submission_due:
        title: The deadline for a complete dispute
        placeholder: yes
        after: rule_on_timeliness otherwise bill.issued_at otherwise opened_at
        within: 10 business days
        in: returned
        to: lapsed
        effects:
          - {notify: customer, text: "The dispute was not completed by {submission_due}, and has lapsed."}
      request_due:
        title: The deadline to request arbitration
        after: granted otherwise denied otherwise late
        within: 10 business days
        in: [granted, denied, late]
        to: closed
        effects:
          - {notify: [customer, operator], text: "No arbitration was requested, so the resolution stands."}
