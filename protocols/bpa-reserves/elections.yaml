# A customer's choice of suppliers. A new customer's first choice is simply its row in the list of customers.
lists:
  elections:
    title: Elections of suppliers
    description: The protocol `election` records them.
    id: election
    attributes:
      customer: {refers_to: customer}
      pending: {type: yes/no}

determinants:
  starts_a_period:
    title: Whether the fiscal year is the first of an election period, which begins on October 1 of an odd year
    source: &periods BPA Operating Reserves B.3.c
    formula: as_of(round(year_number() / 2, to 1) * 2 != year_number(), start_of(fiscal_year))
  election_period_ends:
    title: The first instant after the two-year election period
    source: *periods
    formula: if(starts_a_period, offset(end_of(fiscal_year), 1 year), end_of(fiscal_year))
  spinning_supplier_today:
    title: The supplier on the customer's row for the day
    source: &chosen BPA Operating Reserves B.2
    every: day
    formula: customer.spinning_supplier
  supplemental_supplier_today:
    title: Who supplies a customer's supplemental reserve that day
    source: *chosen
    every: day
    formula: customer.supplemental_supplier

protocols:
  election:
    title: Election of reserve suppliers
    source: BPA Operating Reserves B.3
    roles:
      customer: {title: The customer}
      operator: {title: BPA Transmission Services}
    fields:
      spinning: {title: "The supplier of spinning reserve, if it is to change", refers_to: customer}
      supplemental: {title: "The supplier of supplemental reserve, if it is to change", refers_to: customer}
      agreement: {title: "For a third party, the written agreement among it, the customer and BPA"}
      implementation: {title: About when BPA will have the service in place, type: day}
      reason: {title: The reason}
    values:
      starts: {title: The day on which the election takes effect, formula: "end_of(fiscal_year, opened_at)"}
      # These are read on that day, since an earlier election or the end of a fallback may already change them then.
      old_spinning: {title: The supplier without this election, formula: "as_of(spinning_supplier_today, starts)"}
      old_supplemental: {title: The supplier without this election, formula: "as_of(supplemental_supplier_today, starts)"}
      new_spinning: {title: The supplier chosen, formula: "if(exists(spinning), spinning, old_spinning)"}
      new_supplemental: {title: The supplier chosen, formula: "if(exists(supplemental), supplemental, old_supplemental)"}
      spinning_changes: {title: Whether it changes, formula: new_spinning != old_spinning}
      supplemental_changes: {title: Whether it changes, formula: new_supplemental != old_supplemental}
    conditions:
      in_time: {title: The election is made by May 1, source: B.3.c, holds: now < elections_due}
      changes: {title: It changes a supplier, source: B.3.c.i, holds: spinning_changes or supplemental_changes}
      only_one:
        title: The customer has no other election under way
        holds: not any(election.pending, by election.customer)
      may_change:
        title: Inside an election period, a change is only from one supplier other than BPA to another
        source: B.3.c.ii and B.3.c.iii
        holds: >
          starts == as_of(election_period_ends, opened_at)
          or ((not spinning_changes or (new_spinning != default_provider and as_of(supplies_spinning, starts) at old_spinning))
              and (not supplemental_changes
                   or (new_supplemental != default_provider and as_of(supplies_supplemental, starts) at old_supplemental)))
      suppliers_qualify:
        title: Each new supplier is approved for that reserve, and will not be suspended
        source: B.2, C.10 and C.12
        holds: >
          (not spinning_changes or new_spinning == default_provider
           or (offers_spinning and as_of(can_supply, starts)) at new_spinning)
          and (not supplemental_changes or new_supplemental == default_provider
               or (offers_supplemental and as_of(can_supply, starts)) at new_supplemental)
      needs_review:
        title: A new supplier is not BPA
        holds: >
          (spinning_changes and new_spinning != default_provider)
          or (supplemental_changes and new_supplemental != default_provider)
      leaves_bpa:
        title: Reserve that BPA supplies would go to another
        holds: >
          (spinning_changes and as_of(spinning_supplier_today, starts - 1 s) == default_provider)
          or (supplemental_changes and as_of(supplemental_supplier_today, starts - 1 s) == default_provider)
      agreed:
        title: A third party has a written agreement with the customer and BPA
        source: C.11
        holds: >
          exists(agreement)
          or ((not spinning_changes or new_spinning == customer or new_spinning == default_provider)
              and (not supplemental_changes or new_supplemental == customer or new_supplemental == default_provider))
    states:
      under_review: {title: Awaiting BPA's finding on whether it is comparable}
      implementing: {title: "Comparable, and awaiting tests of its interfaces"}
      elected: {title: Recorded from October 1, final: yes}
      defaulted: {title: BPA supplies instead, final: yes}
      withdrawn: {title: Withdrawn, final: yes}
    events:
      elect:
        title: Elected
        by: customer
        opens: yes
        takes: [spinning, supplemental, agreement]
        if: [in_time, changes, only_one, may_change]
        outcomes:
          - if: needs_review
            to: under_review
            effects:
              - {record: elections, id: case, set: {customer: customer, pending: "yes"}}
              - {notify: operator, text: "{customer} has made an election. Say by {finding_due} whether it is comparable."}
          - unless: needs_review
            to: elected
            effects:
              - &elected
                record: customers
                id: customer
                from: starts
                set: {spinning_supplier: new_spinning, supplemental_supplier: new_supplemental}
              - &told
                notify: customer
                text: From {starts}, {new_spinning} supplies your spinning reserve and {new_supplemental} your supplemental.
      accept:
        title: Found comparable
        source: B.3.c.iv to B.3.c.vi
        by: operator
        in: under_review
        needs: implementation
        takes: agreement
        if: [suppliers_qualify, agreed]
        to: implementing
        effects:
          - {notify: customer, text: "Your arrangements are comparable. They should be in place by about {implementation}."}
      confirm:
        title: Interfaces tested
        source: B.3.b.iv
        by: operator
        in: implementing
        if: suppliers_qualify
        to: elected
        effects:
          - &settled {record: elections, id: case, set: {pending: "no"}}
          - *elected
          - *told
      reject:
        title: Found not comparable
        source: B.3.b.iii
        by: operator
        in: [under_review, implementing]
        needs: reason
        to: defaulted
        effects:
          - *settled
          - &defaulted
            record: customers
            id: customer
            from: starts
            set:
              spinning_supplier: if(spinning_changes, default_provider, old_spinning)
              supplemental_supplier: if(supplemental_changes, default_provider, old_supplemental)
          - {notify: customer, text: "Your arrangements are not comparable, so BPA supplies instead from {starts}. {reason}"}
      withdraw:
        title: Withdrawn
        by: customer
        in: [under_review, implementing]
        to: withdrawn
        effects: [*settled]
    deadlines:
      elections_due:
        title: May 1
        source: B.3.c
        after: offset(offset(starts, -5 months), 1 day)
      finding_due:
        title: The deadline for BPA's finding, July 1 on leaving BPA and September 1 otherwise
        source: B.3.c.iv and B.3.c.v
        after: offset(if(leaves_bpa, offset(starts, -3 months), offset(starts, -1 month)), 1 day)
        in: under_review
        effects:
          - {notify: [operator, customer], text: "BPA's finding on the election was due by {finding_due}."}
      ready_by:
        title: The start of the fiscal year
        source: B.3.b.iv
        after: starts
        in: [under_review, implementing]
        to: defaulted
        effects:
          - *settled
          - *defaulted
          - {notify: [customer, operator], text: "The arrangements were not ready, so BPA supplies instead from {starts}."}

  fallback:
    title: Return of one customer to BPA
    source: BPA Operating Reserves B.3.b.ii and B.3.c.vii
    roles:
      customer: {title: The customer}
      operator: {title: BPA Transmission Services}
    fields:
      reason: {title: Why it can no longer have its own supply}
    states:
      returned: {title: BPA supplies it, final: yes}
    events:
      fall_back:
        title: BPA is the default provider
        by: operator
        opens: yes
        needs: reason
        to: returned
        effects:
          - record: customers
            id: customer
            from: end_of(day, now)
            through: as_of(election_period_ends, end_of(day, now)) - 1 s
            set: {spinning_supplier: default_provider, supplemental_supplier: default_provider}
          - {notify: customer, text: "BPA supplies your reserves from tomorrow, for the rest of the election period. {reason}"}
