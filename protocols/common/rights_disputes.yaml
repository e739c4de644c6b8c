# Disputes of transmission rights, which build on the template in disputes.yaml.
lists:
  transmission_rights:
    title: Rights under contracts that are older than the tariff
    id: right
    attributes:
      customer: {refers_to: customer}
      certified: {unit: MW, title: The capacity on its certificate}
      translated: {unit: MW, optional: yes, title: Its value as an injection-withdrawal right}
      source: {optional: yes, title: The point of injection}
      sink: {optional: yes, title: The point of withdrawal}
      kind: {one_of: [existing, owner_obligation], default: existing}
      expected: {unit: MW, optional: yes, title: "Its expected use, if that is less than is certified"}
      expected_off_peak: {unit: MW, optional: yes, title: "Its expected use off-peak, if that differs"}

protocols:
  certification-dispute:
    title: Certification dispute
    description: A customer disputes the capacity on a right's certificate. The paper leaves the details for later.
    source: Grid West Module 3c, Dispute Resolution 4.2, 4.4 and 10.0
    based_on: dispute
    placeholder: yes
    fields:
      right: {title: The right, refers_to: right}
      effective: {title: The first day in dispute, type: day}
      corrected: {title: The corrected value, unit: MW}
      awarded: {title: The value that the arbitrator sets, unit: MW}
    conditions:
      complete: {title: The dispute gives its reasons and data, given: [reasons, remedy, supporting_data]}
      own_right:
        title: The customer holds the right on the first day in dispute
        holds: (as_of(right.customer, effective) otherwise "") == customer
      not_negative: {title: The value is not negative, holds: (awarded otherwise corrected otherwise 0 MW) >= 0}
      value_awarded: {title: The arbitrator sets a value, given: awarded}
      of_certificate: {title: A correction changes the certificate and not the translation, holds: yes}
    events:
      submit:
        title: Submitted
        by: customer
        opens: yes
        in: returned
        needs: [right, effective]
        takes: [reasons, remedy, supporting_data]
        if: own_right
        outcomes:
          - if: complete
            to: received
            effects:
              - notify: [customer, operator]
                text: >
                  {customer} disputes {right} from {effective}. A status is due by {status_due}, and a resolution by
                  {resolution_due}.
          - unless: complete
            to: returned
            effects:
              - {notify: customer, text: "Returned. Complete it by {completion_due}. Not met: {unmet}"}
      grant:
        title: Granted
        by: operator
        in: [received, under_review]
        needs: [corrected, resolution]
        if: not_negative
        to: granted
        effects:
          - {record: transmission_rights, if: of_certificate, id: right, from: effective, set: {certified: corrected}}
          - record: transmission_rights
            unless: of_certificate
            id: right
            from: effective
            set: {translated: corrected}
          - notify: customer
            text: >
              Granted. The value for {right} is {corrected} from {effective}. Arbitration may be requested until
              {request_due}. {resolution}
      award:
        title: Decided by the arbitrator
        description: Each party bears its own costs, so `costs` are the arbitrator's alone (5.0).
        by: arbitrator
        in: [arbitration_requested, in_arbitration]
        needs: [decision, costs, customer_share]
        takes: awarded
        if: [costs_in_range, not_negative]
        to: arbitrated
        effects:
          - record: transmission_rights
            if: [value_awarded, of_certificate]
            id: right
            from: effective
            set: {certified: awarded}
          - record: transmission_rights
            if: value_awarded
            unless: of_certificate
            id: right
            from: effective
            set: {translated: awarded}
          - {adjust: costs * customer_share, code: ADR-COST, text: "Share of the arbitrator's costs"}
          - notify: [customer, operator]
            text: "{customer} bears {customer_share} of the arbitrator's costs of {costs}. {decision}"
    deadlines:
      completion_due:
        title: The deadline for a complete dispute
        after: opened_at
        within: 10 business days
        in: returned
        to: lapsed
        effects:
          - {notify: customer, text: "The dispute was not completed by {completion_due}, and has lapsed."}

  translation-dispute:
    title: Translation dispute
    description: A customer disputes the injection-withdrawal right that its contract was translated into.
    source: Grid West Module 3c, Dispute Resolution 4.2, 4.4 and 10.0
    based_on: certification-dispute
    placeholder: yes
    conditions:
      of_certificate: {title: A correction changes the certificate and not the translation, holds: no}
