# Which resources may supply reserves, and how they lose and regain that.
lists:
  qualifications:
    title: The products that each resource has qualified for
    description: The protocol `qualification` records them, or they can be imported.
    id: qualification
    attributes:
      resource: {refers_to: resource}
      product: {refers_to: product}
  failures:
    title: Hours in which a resource failed to perform
    description: The protocol `reserve-failure` records them.
    id: failure
    attributes:
      resource: {refers_to: resource}
      hour: {type: time}
      excused: {type: yes/no, default: no}
  disqualifications:
    title: Resources that may offer no reserve
    description: The protocol `disqualification` records them.
    id: disqualification
    attributes:
      resource: {refers_to: resource}
      in_force: {type: yes/no}
      settled_until: {type: time, title: Earlier failures count no more}

parameters:
  least_score:
    title: A lower regulation score is a failure
    source: &tracking RTO West 5.9, which sets no figure
    value: 75%
    placeholder: yes
  failure_limit:
    title: The failures within the look-back at which a resource is disqualified
    source: *tracking
    value: 3
    placeholder: yes
  look_back:
    title: How long a failure counts. This is 90 days.
    source: *tracking
    value: 2160 h
    placeholder: yes

determinants:
  is_disqualified:
    title: Whether a resource is disqualified
    source: &monitoring RTO West 5.9
    visible: owner
    formula: any(disqualification.in_force and exists(disqualification.resource.kind), by disqualification.resource)
  is_qualified:
    title: Whether it may offer a product. The rows of a resource that has left the list count for nothing.
    source: &eligibility RTO West 5.4.1, 6.4.1 and 7.4.1
    formula: >
      any(exists(qualification.resource.kind), by [qualification.resource, qualification.product]) and not is_disqualified
  scored_low:
    title: Whether it held regulation and followed the signal too poorly
    source: *monitoring
    formula: exists(regulation_score) and held_reserve at product = "regulation" > 0 and regulation_score < least_score
  failed_when_called:
    title: Whether it fell short of a call on its reserve by more than the dead band
    source: RTO West 6.6.2 and 7.6.2
    formula: sum(reserve_called, over product) > 0 and expected_energy > metered_injection and reserve_failure > energy(dead_band_floor)

watches:
  poor_performance:
    title: An hour in which a reserve supplier failed to perform
    source: *monitoring
    by: [resource]
    every: hour
    where: scored_low or failed_when_called
    open: reserve-failure
    customer: resource.customer
    set: {resource: resource, failed_at: start_of(hour)}

reports:
  performance:
    title: How reserve suppliers performed
    source: *monitoring
    by: [resource]
    every: hour
    where: exists(regulation_score) or sum(reserve_called, over product) > 0
    columns:
      score: regulation_score
      called: sum(reserve_called, over product)
      not_delivered: reserve_failure
      failed: scored_low or failed_when_called
    optional: [score, not_delivered, failed]

eligibility:
  reserve-resource:
    title: A resource that may supply a reserve
    source: *eligibility
    fields: &facts
      resource: {title: The resource, refers_to: resource}
      product: {title: The product, refers_to: product}
      follows_agc: {title: It responds to automatic generation control, type: yes/no, default: no}
      meets_standards: {title: It has passed the operator's tests, type: yes/no, default: no}
      sold_elsewhere: {title: The capacity is contracted to another party, type: yes/no, default: no}
    criteria:
      inside: {title: It is within the service area, holds: not resource.external}
      controlled: {title: "For regulation, it responds to AGC", source: RTO West 5.4.1, holds: product != "regulation" or follows_agc}
      tested: {title: It meets the performance standards, holds: meets_standards}
      uncommitted: {title: The capacity is sold to nobody else, holds: not sold_elsewhere}

protocols:
  qualification:
    title: Qualification of a resource for a reserve
    source: *eligibility
    roles: &roles
      customer: {title: The resource's coordinator}
      operator: {title: RTO West}
    fields: *facts
    conditions:
      own: &own {title: The resource is the customer's, holds: resource.customer == customer}
      qualifies: {title: The resource meets the criteria, eligibility: reserve-resource}
    states:
      under_test: {title: Awaiting the operator's test}
      qualified: {title: Qualified, final: yes}
      refused: {title: Refused, final: yes}
    events:
      apply:
        title: Applied
        by: customer
        opens: yes
        needs: [resource, product]
        takes: [follows_agc, sold_elsewhere]
        if: own
        to: under_test
        effects:
          - {notify: operator, text: "{resource} is ready to be tested for {product} reserve."}
      decide:
        title: Tested
        by: operator
        in: under_test
        needs: meets_standards
        takes: [follows_agc, sold_elsewhere]
        outcomes:
          - if: qualifies
            to: qualified
            effects:
              - {record: qualifications, id: case, set: {resource: resource, product: product}}
              - {notify: customer, text: "{resource} may offer {product} reserve from today."}
          - unless: qualifies
            to: refused
            effects:
              - {notify: customer, text: "{resource} cannot supply {product} reserve. Not met: {unmet}"}

  reserve-failure:
    title: Failure to perform
    source: *monitoring
    roles: *roles
    fields:
      resource: &resource {title: The resource, refers_to: resource}
      failed_at: {title: A time in the hour that it failed, type: time}
      reason: &reason {title: The reason}
    values:
      failed_hour: {title: The hour, formula: "start_of(hour, failed_at)"}
      counts_from:
        title: The start of the look-back, or the resource's last requalification if that is later
        formula: >
          if(any(exists(disqualification.resource), by disqualification.resource),
             max(now - look_back, max(disqualification.settled_until, by disqualification.resource)), now - look_back)
      failures_so_far:
        title: The resource's failures that count, with this one
        formula: >
          (1 where failed_hour >= counts_from)
          + count(failure.hour >= counts_from and not failure.excused and failure != case, by failure.resource)
    conditions:
      own: *own
      is_new:
        title: The hour has begun, and has no failure on record
        holds: failed_at <= now and not any(failure.hour == failed_hour and not failure.excused, by failure.resource)
      disqualifies: {title: It reaches the limit, holds: failures_so_far >= failure_limit and not is_disqualified}
    states:
      counted: {title: Counted}
      excused: {title: Excused, final: yes}
    events:
      record:
        title: Recorded
        by: operator
        opens: yes
        needs: [resource, failed_at]
        if: [own, is_new]
        to: counted
        effects:
          - {record: failures, id: case, set: {resource: resource, hour: failed_hour}}
          - notify: customer
            text: "{resource} failed to perform in the hour from {failed_hour}. It has {failures_so_far} of {failure_limit} failures."
          - {open: disqualification, if: disqualifies, set: {resource: resource}}
      excuse:
        title: Excused
        by: operator
        in: counted
        needs: reason
        to: excused
        effects:
          - {record: failures, id: case, set: {excused: "yes"}}
          - {notify: customer, text: "The failure of {resource} from {failed_hour} is excused. {reason}"}

  disqualification:
    title: Disqualification and requalification
    source: *monitoring
    roles: *roles
    fields:
      resource: *resource
      reason: *reason
    conditions:
      own: *own
      shown: {title: It has shown its performance for the whole trial, holds: now >= trial_ends}
    states:
      disqualified: {title: Disqualified}
      on_trial: {title: Showing its performance}
      requalified: {title: Requalified, final: yes}
    events:
      disqualify:
        title: Disqualified
        by: operator
        opens: yes
        needs: resource
        if: own
        to: disqualified
        effects:
          - {record: disqualifications, id: case, set: {resource: resource, in_force: "yes", settled_until: now}}
          - {notify: [customer, operator], text: "{resource} may offer no reserve until it has requalified."}
      start_trial: {title: Trial started, by: customer, in: disqualified, to: on_trial}
      fail_trial:
        title: Trial failed
        by: operator
        in: on_trial
        needs: reason
        to: disqualified
        effects:
          - {notify: customer, text: "{resource} failed its trial. {reason}"}
      requalify:
        title: Requalified
        by: operator
        in: on_trial
        if: shown
        to: requalified
        effects:
          - {record: disqualifications, id: case, set: {in_force: "no", settled_until: now}}
          - {notify: customer, text: "{resource} may offer reserve again."}
    deadlines:
      trial_ends: {title: The end of the trial, after: start_trial, within: 14 days, placeholder: yes}
