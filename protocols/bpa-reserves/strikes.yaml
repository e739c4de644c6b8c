# A supplier's failures, and the suspension that they lead to.
lists:
  strikes:
    title: Hours in which a supplier failed
    description: The protocol `strike` records them. Import those from before the workspace was made.
    id: strike
    attributes:
      customer: {refers_to: customer}
      hour: {type: time, title: Any time in the hour that it failed}
      cause: {one_of: &causes [capacity, response, test, transmission]}
      withdrawn: {type: yes/no, default: no}

dimensions:
  other_strike: {title: A strike that another is counted with, members_of: strikes}

parameters:
  strike_limit:
    title: The strikes in one fiscal year at which a supplier is suspended
    source: BPA Operating Reserves C.12
    value: 6

determinants:
  has_strike:
    title: Whether a supplier has a strike for the hour
    source: BPA Operating Reserves C.13
    visible: owner
    formula: any(start_of(hour, strike.hour) == start_of(hour) and not strike.withdrawn, by strike.customer)
  shares_its_year:
    title: Whether two strikes stand against one supplier in one fiscal year
    source: &limit BPA Operating Reserves C.12 and C.13
    formula: >
      other_strike.customer == strike.customer and not strike.withdrawn and not other_strike.withdrawn
      and start_of(fiscal_year, other_strike.hour) == start_of(fiscal_year, strike.hour)
  strike_weight:
    title: What a row of the list counts for. An hour has one strike, however many rows name it.
    source: *limit
    formula: >
      1 / count(shares_its_year and start_of(hour, other_strike.hour) == start_of(hour, strike.hour), over other_strike)
      where not strike.withdrawn

watches:
  failed_hour:
    title: An hour in which a supplier failed
    source: BPA Operating Reserves C.13, C.30, C.33 and E.6.b
    by: [customer]
    every: hour
    where: not has_strike and (short_of_capacity or short_of_transmission or any(failed_response, over deployment))
    open: strike
    set:
      failed_at: start_of(hour)
      cause: >
        if(short_of_capacity, "capacity",
           if(short_of_transmission, "transmission",
              if(any(is_judged and deployment.kind != "test", over deployment), "response", "test")))
  finished_test:
    title: A capability test whose telemetry is all in
    source: BPA Operating Reserves C.29 and C.30
    by: [deployment, customer]
    every: hour
    where: deployment.by_case and released <= now and is_judged and exists(failed_response)
    advance: capability-test
    case: deployment
    event: judge
  too_many_strikes:
    title: Imported strikes that reach the limit
    description: >
      It acts on the year's latest strike, unless a suspension has lasted beyond that. So one that was lifted stays lifted.
    source: *limit
    by: [strike]
    every: none
    where: >
      not strike.withdrawn and strike.customer != default_provider
      and strike.hour <= now and end_of(hour, now) < as_of(election_period_ends, strike.hour)
      and not any(shares_its_year and strike.hour < other_strike.hour and other_strike.hour <= now, over other_strike)
      and not any(suspension.customer == strike.customer and suspension.ends > strike.hour, over suspension)
      and sum(strike_weight at strike = other_strike where shares_its_year and other_strike.hour <= now,
              over other_strike) >= strike_limit
    open: suspension
    customer: strike.customer
    set: &too_many {reason: '"It has too many strikes in one fiscal year (C.12)."'}

reports:
  strikes:
    title: The strikes of the fiscal year so far
    source: BPA Operating Reserves C.12
    by: [strike]
    every: day
    where: start_of(fiscal_year, strike.hour) == start_of(fiscal_year) and not strike.withdrawn
    columns: {supplier: strike.customer, hour: strike.hour, cause: strike.cause}

protocols:
  strike:
    title: Strike
    source: BPA Operating Reserves C.12 to C.14
    roles: &roles
      customer: {title: The supplier}
      operator: {title: BPA Transmission Services}
    fields:
      failed_at: {title: A time in the hour that it failed, type: time}
      cause: {title: What it failed to provide, one_of: *causes}
      reason: {title: The reason}
      amount: {title: The penalty that BPA incurred, unit: USD}
      standard: {title: The standard that was violated, one_of: [WECC, NERC]}
    values:
      failed_hour: {title: The hour, formula: "start_of(hour, failed_at)"}
      penalties_today:
        title: How many penalties it has been billed today, which keeps two in one minute apart
        formula: count(occurs(penalty, per day), by penalty.customer)
      strikes_so_far:
        title: The supplier's strikes in that fiscal year, with this one
        formula: >
          1 + sum(strike_weight where start_of(fiscal_year, strike.hour) == start_of(fiscal_year, failed_at) and strike != case,
                  by strike.customer)
    conditions:
      has_happened: {title: The time has come, holds: failed_at <= now}
      was_supplying:
        title: The customer was a supplier other than BPA in that hour
        holds: as_of(can_supply and is_chosen, failed_at)
      first_for_the_hour:
        title: The hour has no strike yet
        source: C.13
        holds: not any(start_of(hour, strike.hour) == failed_hour and not strike.withdrawn, by strike.customer)
      suspends:
        title: It reaches the limit, in an election period that is still running
        source: C.12
        holds: >
          strikes_so_far >= strike_limit and end_of(hour, now) < as_of(election_period_ends, failed_at)
          and not as_of(is_suspended, end_of(hour, now))
      suspended: {title: The supplier is suspended already, holds: "as_of(is_suspended, end_of(hour, now))"}
      is_a_penalty: {title: The amount is above zero, holds: amount > 0}
    states:
      counted: {title: Counted}
      withdrawn: {title: Withdrawn, final: yes}
    events:
      assess:
        title: Assessed
        by: operator
        opens: yes
        needs: [failed_at, cause]
        takes: reason
        if: [has_happened, was_supplying, first_for_the_hour]
        to: counted
        effects:
          - {record: strikes, id: case, from: failed_at, set: {customer: customer, hour: failed_hour, cause: cause}}
          - notify: [customer, operator]
            text: >
              {customer} has strike {strikes_so_far} of {strike_limit} in the fiscal year, for the hour from
              {failed_hour} ({cause}).
          - {open: suspension, if: suspends, set: *too_many}
      pass_on:
        title: Penalty passed on
        source: C.31 and C.32
        by: operator
        in: counted
        needs: [amount, standard]
        if: is_a_penalty
        effects:
          - record: penalties
            id: "{case} {standard} {now} ({penalties_today + 1})"
            set: {customer: customer, time: now, amount: amount}
          - {notify: customer, text: "A {standard} penalty of {amount} is on your statement for today."}
      withdraw:
        title: Withdrawn
        by: operator
        in: counted
        needs: reason
        to: withdrawn
        effects:
          - {record: strikes, id: case, from: failed_at, set: {withdrawn: "yes"}}
          - {notify: customer, text: "The strike for the hour from {failed_hour} is withdrawn. {reason}"}
          - notify: operator
            if: suspended
            text: "{customer} has one strike fewer, and is still suspended. Lift the suspension if it rested on that strike."

  suspension:
    title: Suspension of a supplier
    source: BPA Operating Reserves B.3.c.vii, C.7.c, C.12 and C.15
    roles: *roles
    fields:
      reason: {title: The reason}
    values:
      begins: {title: The next hour's start, formula: "end_of(hour, opened_at)"}
    conditions:
      not_bpa: {title: The customer is not the default provider, holds: customer != default_provider}
      not_suspended: {title: It is not suspended already, holds: "not as_of(is_suspended, begins)"}
    states:
      in_force: {title: In force}
      ended: {title: Ended, final: yes}
    events:
      suspend:
        title: Suspended
        by: operator
        opens: yes
        needs: reason
        if: [not_bpa, not_suspended]
        to: in_force
        effects:
          - {record: suspensions, id: case, set: {customer: customer, begins: begins, ends: period_ends}}
          - {notify: [customer, operator], text: "{customer} may not supply reserves from {begins} until {period_ends}. {reason}"}
          - notify_each: &clients client != customer and is_served
            text: "{customer} is suspended, so BPA supplies its part of your reserves from {begins} until {period_ends}."
      lift:
        title: Lifted
        by: operator
        in: in_force
        needs: reason
        to: ended
        effects:
          - {record: suspensions, id: case, set: {ends: "end_of(hour, now)"}}
          - {notify: customer, text: "You may supply reserves again from {end_of(hour, now)}. {reason}"}
          - {notify_each: *clients, text: "{customer} supplies your reserves again from {end_of(hour, now)}."}
    deadlines:
      period_ends:
        title: The end of the election period
        after: as_of(election_period_ends, begins)
        in: in_force
        to: ended

  capability-test:
    title: Capability test
    source: BPA Operating Reserves C.29 and C.30
    description: The watch finished_test sends `judge` once the telemetry is in. `conclude` is for one that staff judge themselves.
    roles: *roles
    fields:
      mw: {title: What the supplier is asked for, unit: MW}
      delivered: {title: What it was delivering, unit: MW}
      reached_at: {title: When it reached that, type: time}
    conditions:
      is_supplying: {title: The customer is a supplier other than BPA, holds: can_supply and is_chosen}
      is_a_request: {title: The MW are above zero, holds: mw > 0}
      within_requirement:
        title: The MW are no more than the supplier carries
        source: E.4.c
        holds: mw <= carried_requirement
        figure: carried_requirement
      is_past: {title: The time is between the signal and now, holds: signal <= reached_at and reached_at <= now}
      in_full: {title: It delivered in full and in time, holds: delivered >= mw and reached_at <= signal + recovery_time}
      is_over: {title: The recovery time has run, holds: signal + recovery_time <= now}
      stands_alone:
        title: Telemetry can judge it, as the supplier was supplying and no other signal overtook the test
        holds: as_of(any(deployment == case and is_judged, over deployment), signal)
      responded:
        title: Telemetry shows that it delivered in full and in time
        holds: not as_of(any(deployment == case and failed_response, over deployment), signal)
      struck: {title: The hour has a strike already, holds: "as_of(has_strike, signal)"}
    states:
      testing: {title: Under test}
      passed: {title: Passed, final: yes}
      failed: {title: Failed, final: yes}
    events:
      signal:
        title: Signal sent
        by: operator
        opens: yes
        needs: mw
        if: [is_supplying, is_a_request, within_requirement]
        to: testing
        effects:
          - {record: deployments, id: case, set: {kind: '"test"', time: now, mw: mw, supplier: customer, by_case: "yes"}}
      conclude:
        title: Concluded
        by: operator
        in: testing
        needs: [delivered, reached_at]
        if: is_past
        outcomes:
          - if: in_full
            to: passed
            effects: &passed
              - {notify: customer, text: "You passed the capability test of {signal}."}
          - unless: in_full
            to: failed
            effects: &failed
              - {notify: customer, text: "You failed the capability test of {signal}."}
              - {open: strike, unless: struck, set: {failed_at: signal, cause: '"test"'}}
      judge:
        title: Judged from telemetry
        by: operator
        in: testing
        if: [is_over, stands_alone]
        outcomes:
          - {if: responded, to: passed, effects: *passed}
          - {unless: responded, to: failed, effects: *failed}
