# The windows in which a schedule can be submitted and changed, and the cut-off for transfers of rights.
determinants:
  schedule_owner:
    title: A schedule's customer on the day
    source: RTO West 1.3
    every: day
    formula: schedule.customer
  right_owner:
    title: A right's holder on the day
    source: RTO West 4.5.1
    every: day
    formula: right.customer

protocols:
  scheduling:
    title: A schedule's operating day
    description: Files of schedules are held to the same closing times when the scheduler clears the markets.
    source: RTO West 1.1, 1.3 and note 4
    roles: &roles
      customer: {title: The scheduling coordinator}
      operator: {title: RTO West}
    fields:
      schedule: {title: The schedule, refers_to: schedule}
      operating_day: {title: The operating day, type: day}
      starts: {title: When the MW start, type: time}
      ends: {title: When they end, type: time}
      mw: {title: The schedule in that time, unit: MW}
    conditions:
      own: {title: The schedule is the customer's, holds: "as_of(schedule_owner, operating_day) == customer"}
      to_come: {title: The day is not over, holds: now < day_ends}
      in_the_day:
        title: The time is within the operating day
        holds: operating_day <= starts and starts < ends and ends <= day_ends
      whole_hours: {title: It is for whole hours, holds: "starts == start_of(hour, starts) and ends == start_of(hour, ends)"}
      not_negative: {title: The MW are not below zero, holds: mw >= 0}
      hour_is_open: {title: Its first hour has not closed, holds: "now < as_of(hour_close, starts)", figure: "as_of(hour_close, starts)"}
      tracks: {title: The schedule is dynamic, source: 1.2.3, holds: schedule.dynamic}
      this_hour: {title: It is not for an hour that is over, holds: "starts >= start_of(hour, now)"}
    states:
      day_ahead: {title: Open for the day-ahead market}
      post_day_ahead: {title: Open for changes}
      real_time: {title: Open for changes to the hours that have not closed}
      closed: {title: The day is over, final: yes}
    events:
      begin: {title: Begun, by: customer, opens: yes, needs: [schedule, operating_day], if: [own, to_come], to: day_ahead}
      submit:
        title: Submitted
        by: customer
        in: day_ahead
        needs: [starts, ends, mw]
        if: [in_the_day, whole_hours, not_negative]
        effects:
          - {enter: scheduled_energy, set: {schedule: schedule}, from: starts, until: ends, value: mw}
      change:
        title: Changed
        by: customer
        in: [post_day_ahead, real_time]
        needs: [starts, ends, mw]
        if: [in_the_day, whole_hours, not_negative, hour_is_open]
        effects:
          - {enter: revised_energy, set: {schedule: schedule}, from: starts, until: ends, value: mw}
      track:
        title: Tracked
        by: customer
        in: real_time
        needs: [starts, ends, mw]
        if: [tracks, in_the_day, not_negative, this_hour]
        effects:
          - {enter: dynamic_energy, set: {schedule: schedule}, from: starts, until: ends, value: mw}
    deadlines:
      market_closes:
        title: The close of the day-ahead market
        after: as_of(day_ahead_close, operating_day)
        in: day_ahead
        to: post_day_ahead
      first_hour_closes:
        title: The close of the day's first hour
        after: as_of(hour_close, operating_day)
        in: post_day_ahead
        to: real_time
      day_ends: {title: The end of the day, after: "end_of(day, operating_day)", in: real_time, to: closed}

  right-transfer:
    title: Transfer of an FTO
    description: The paper asks for a cut-off and sets none. It is the close of the day-ahead market.
    source: RTO West 4.5.1
    placeholder: yes
    roles: *roles
    fields:
      right: {title: The right, refers_to: right}
      buyer: {title: Its new holder, refers_to: customer}
    values:
      tomorrow: {title: The next day, formula: "end_of(day, now)"}
      starts:
        title: The first day whose market has not closed
        formula: if(now < as_of(day_ahead_close, tomorrow), tomorrow, end_of(day, tomorrow))
    conditions:
      held: {title: The seller holds the right on that day, holds: "as_of(right_owner, starts) == customer"}
      tradable: {title: It is an FTO, holds: right.kind == "FTO"}
      another: {title: The buyer is another coordinator, holds: buyer != customer and buyer.kind == "customer"}
    states:
      registered: {title: Registered, final: yes}
    events:
      transfer:
        title: Transferred
        by: customer
        opens: yes
        needs: [right, buyer]
        if: [held, tradable, another]
        to: registered
        effects:
          - {record: rights, id: right, from: starts, set: {customer: buyer}}
          - {notify: [customer, buyer], text: "{right} is {buyer}'s from {starts}."}
