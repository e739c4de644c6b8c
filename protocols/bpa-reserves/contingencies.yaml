# A plant's report of a contingency.
lists:
  notifiers:
    title: Other ways of reporting a contingency that the dispatcher has approved
    description: The protocol `notification-method` records them.
    id: notifier
    attributes:
      customer: {refers_to: customer}
      method: {type: text}
      approved: {type: yes/no}

parameters:
  notice_time:
    title: How soon a contingency must be reported
    source: BPA Operating Reserves A.9
    value: 4 min
  largest_loss:
    title: The most that one report may give as lost, so that a slip cannot call on every supplier
    source: BPA Operating Reserves A.9
    value: 3000 MW
    placeholder: yes

protocols:
  contingency:
    title: Report of a contingency
    source: BPA Operating Reserves A.9 to A.12
    roles: &roles
      customer: {title: The plant's operator}
      operator: {title: BPA's generation dispatcher}
    fields:
      plant: {title: The name of the plant}
      resource: {title: The unit that suffered it, refers_to: resource}
      occurred: {title: The time of the contingency, type: time}
      reason: {title: The reason for it}
      mw: {title: The generation lost, unit: MW}
      needed_until: {title: Until when reserves are needed, type: time}
      information: {title: Anything else that the dispatcher asked for}
      method: {title: "The approved method, if it is not the plant's operator who reports"}
      ruling: {title: The dispatcher's reason}
    values:
      latest_end:
        title: The end of the hour, or of the next if it came late in the hour
        formula: >
          end_of(hour, occurred)
          + (1 h where start_of(1min, occurred) - start_of(hour, occurred) > last_minute_of_one_hour * 1 min)
    conditions:
      own_generator: {title: The unit is the customer's generator, holds: resource.customer == customer and resource.kind == "generator"}
      is_covered:
        title: The unit is in the control area, and its customer does not supply independently
        source: B.5 and C.25
        holds: not resource.outside and not resource.customer.independent
      has_happened: {title: It has happened, holds: occurred <= now}
      is_a_loss: {title: The MW are above zero, holds: mw > 0}
      is_credible: {title: The MW are no more than a unit can lose, holds: mw <= largest_loss, figure: largest_loss}
      not_too_long:
        title: Reserves are asked for no longer than they can be
        source: A.9.a.vi
        holds: occurred < needed_until and needed_until <= latest_end
        figure: latest_end
      is_new:
        title: It has not been reported already
        holds: not as_of(any(contingency.time == occurred and occurs(contingency, per day), by contingency.resource), occurred)
      approved_method:
        title: It comes from the plant's operator, or by an approved method
        source: A.10
        holds: not exists(method) or any(notifier.method == method and notifier.approved, by notifier.customer)
      prompt: {title: It was reported in time, source: A.9, holds: now - occurred <= notice_time, figure: occurred + notice_time}
      still_needed: {title: Reserves are still needed, holds: now < needed_until}
    states:
      covered: {title: Covered by reserves, final: yes}
      late: {title: "Reported late, and at the dispatcher's discretion"}
      not_covered: {title: Left to imbalance charges, final: yes}
    events:
      report:
        title: Reported
        by: [customer, operator]
        opens: yes
        needs: [plant, resource, occurred, reason, mw, needed_until]
        takes: [information, method]
        if: [own_generator, is_covered, has_happened, is_a_loss, is_credible, not_too_long, is_new, approved_method]
        effects:
          - record: filings
            id: case
            set:
              customer: customer
              obligation: '"report of a contingency"'
              about: resource
              time: now
              due: occurred + notice_time
              received: now
        outcomes:
          - if: prompt
            to: covered
            effects:
              - &settle {record: contingencies, id: case, set: {resource: resource, time: occurred, mw: mw, customer: customer}}
              - &deploy
                record: deployments
                if: still_needed
                id: case
                set: {kind: '"contingency"', time: now, mw: mw, ends: needed_until}
          - unless: prompt
            to: late
            effects:
              - {notify: operator, text: "{resource} lost {mw} at {occurred}, and reported it late. Cover it, or decline."}
      cover:
        title: Covered at the dispatcher's discretion
        source: A.12
        by: operator
        in: late
        if: is_new
        to: covered
        effects:
          - *settle
          - *deploy
          - {notify: customer, text: "Reserves cover the contingency of {resource} at {occurred}."}
      decline:
        title: Declined
        source: A.12
        by: operator
        in: late
        takes: ruling
        to: not_covered
        effects:
          - {notify: customer, text: "Reserves do not cover {resource} at {occurred}. Imbalance charges may apply."}

  notification-method:
    title: Another way of reporting contingencies
    source: BPA Operating Reserves A.10 and A.11
    roles: *roles
    fields:
      method: {title: The method}
      visited: {title: The day of the site visit, type: day}
      reason: {title: The reason}
    conditions:
      was_visited: {title: The site visit has been made, holds: visited <= now}
    states:
      pending: {title: Awaiting a site visit}
      approved: {title: Approved}
      refused: {title: Refused, final: yes}
      revoked: {title: Revoked, final: yes}
    events:
      propose:
        title: Proposed
        by: customer
        opens: yes
        needs: method
        to: pending
        effects:
          - {notify: operator, text: "{customer} proposes to report contingencies by {method}."}
      approve:
        title: Approved
        by: operator
        in: pending
        needs: visited
        if: was_visited
        to: approved
        effects:
          - {record: notifiers, id: case, set: {customer: customer, method: method, approved: "yes"}}
          - {notify: customer, text: "You may report contingencies by {method}."}
      refuse:
        title: Refused
        by: operator
        in: pending
        needs: reason
        to: refused
        effects:
          - {notify: customer, text: "You may not report contingencies by {method}. {reason}"}
      revoke:
        title: Revoked
        by: operator
        in: approved
        needs: reason
        to: revoked
        effects:
          - {record: notifiers, id: case, set: {approved: "no"}}
          - {notify: customer, text: "You may no longer report contingencies by {method}. {reason}"}
