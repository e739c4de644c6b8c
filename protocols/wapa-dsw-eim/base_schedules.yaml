# Submissions of forecast data. One that comes before the hour closes becomes the base schedule.
parameters:
  proposed_submission_lead:
    title: How long before the hour the proposed final submission is due
    source: &deadlines DSW EIM business practice, Operations Overview - Forecasting & Transmission Operations
    value: 77 min

inputs:
  refused_base_schedule:
    title: What was submitted for an hour that had closed
    description: The protocol `base-schedule` records it. It is never settled.
    unit: MW
    by: [resource]
    every: hour

determinants:
  is_in_the_area:
    title: Whether a customer has a resource or load in the balancing authority area
    source: *deadlines
    every: day
    formula: any(exists(resource.kind), by resource.customer)
  resource_is_load:
    title: Whether a resource is a load on the day
    source: *deadlines
    every: day
    formula: resource.kind == "load"
  tag_owner:
    title: A tag's customer on the day
    source: *deadlines
    every: day
    formula: tag.customer

  base_schedule_due:
    title: The last instant at which a resource's base schedule for the hour is in time
    source: *deadlines
    formula: if(resource.kind == "load", closes(submitted_load_base_schedule), closes(generation_base_schedule))
  base_schedule_sent_late:
    title: When a message first came too late for the hour, if one did
    source: *deadlines
    formula: if(resource.kind == "load", sent_late(submitted_load_base_schedule), sent_late(generation_base_schedule))
  lacks_base_schedule:
    title: Whether a resource owes a base schedule for the hour, and none has come, even late
    source: *deadlines
    formula: >
      if(resource.kind == "load",
         loads_submit_base_schedules and not exists(submitted_load_base_schedule),
         non_participating_generator and not exists(generation_base_schedule))
      and not exists(base_schedule_sent_late) and not exists(refused_base_schedule)

# A submission in a case is in the compliance report as a filing. These add what no case records.
reports:
  late_base_schedules:
    title: Hours whose base schedule was sent late in a message, or has not been sent
    source: *deadlines
    adds_to: compliance
    by: [resource]
    every: hour
    where: exists(base_schedule_sent_late) or (now > base_schedule_due and lacks_base_schedule)
    columns:
      customer: resource.customer
      obligation: &final '"final base schedule"'
      about: resource
      due: base_schedule_due
      received: base_schedule_sent_late
      minutes_late: >
        round((if(exists(base_schedule_sent_late), base_schedule_sent_late, now) - base_schedule_due) / 1 min, to 0.01)
    optional: [received]
  late_tags:
    title: Hours for which an e-Tag was made or changed after they had closed
    source: *deadlines
    adds_to: compliance
    by: [tag]
    every: hour
    where: exists(sent_late(tag_base))
    columns:
      customer: tag.customer
      obligation: *final
      about: tag
      due: closes(tag_base)
      received: sent_late(tag_base)
      minutes_late: round((sent_late(tag_base) - closes(tag_base)) / 1 min, to 0.01)

protocols:
  submission:
    title: Submission
    source: *deadlines
    template: yes
    roles:
      customer: {title: The transmission customer}
      operator: {title: The EIM entity}
    fields:
      stage: {title: Which submission it is, one_of: [initial, update, proposed, final], default: final}
      starts: {title: The start of its first hour, type: time}
      ends: {title: "The end of its last hour, if it is for several", type: time}
      mw: {title: The base schedule, unit: MW}
    values:
      last_end: {title: The end of its last hour, formula: "if(exists(ends), ends, starts + 1 h)"}
      operating_day: {title: The start of its operating day, formula: "start_of(day, starts)"}
      due:
        title: The last instant that is in time for its stage
        formula: >
          if(stage == "initial" and has_early_deadlines, end_of(day, offset(operating_day, -7 days)) - 1 s,
             if(stage == "update" and has_early_deadlines, ten_the_day_before,
                starts - if(stage == "final", final_submission_lead, proposed_submission_lead)))
      ten_the_day_before:
        title: 10:00 on the day before. It is counted back from midnight, since the clocks change before it.
        formula: operating_day - 14 h
      has_early_deadlines:
        title: A customer with no resource or load in the area has no initial or update deadline
        formula: as_of(is_in_the_area, starts)
      obligation:
        title: Its name in the compliance report
        formula: >
          if(stage == "initial", "initial base schedule",
             if(stage == "update", "updated base schedule",
                if(stage == "proposed", "proposed final base schedule", "final base schedule")))
      first_open:
        title: The first of its hours that has not closed
        formula: max(starts, end_of(hour, now + final_submission_lead - 1 s))
    conditions:
      whole_hours:
        title: It is for whole hours of one operating day
        holds: >
          starts == start_of(hour, starts) and last_end == start_of(hour, last_end)
          and starts < last_end and last_end <= end_of(day, starts)
      in_time: {title: It came in time for its stage, holds: now <= due, figure: due}
      some_open: {title: Some hour is still open, holds: first_open < last_end}
      all_open: {title: Every hour is still open, holds: first_open == starts}
    states:
      accepted: {title: "In time, and now the base schedule", final: yes}
      late: {title: "Late, and the base schedule only of the hours that were still open", final: yes}
      too_late: {title: Too late to move the base schedule, final: yes}

  base-schedule:
    title: Base schedule of a generator or load
    source: *deadlines
    based_on: submission
    fields:
      resource: {title: The resource, refers_to: resource}
    conditions:
      own: {title: The resource is the customer's on that day, holds: "as_of(resource_owner, starts) == customer"}
      not_negative: {title: A load's MW are not below zero, holds: mw >= 0 or not is_load}
      is_load: {title: The resource is a load, holds: "as_of(resource_is_load, starts)"}
    events:
      submit:
        title: Submitted
        by: customer
        opens: yes
        needs: [resource, starts, mw]
        takes: [stage, ends]
        if: [own, whole_hours, not_negative]
        effects:
          - record: filings
            id: case
            set: {customer: customer, obligation: obligation, about: resource, time: now, due: due, received: now}
          - enter: generation_base_schedule
            if: some_open
            unless: is_load
            set: {resource: resource}
            from: first_open
            until: last_end
            value: mw
          - enter: submitted_load_base_schedule
            if: [some_open, is_load]
            set: {resource: resource}
            from: first_open
            until: last_end
            value: mw
          - enter: refused_base_schedule
            unless: all_open
            set: {resource: resource}
            from: starts
            until: min(first_open, last_end)
            value: mw
          - &closed
            notify: customer
            unless: all_open
            text: The base schedule from {starts} until {min(first_open, last_end)} had closed, and stays as it was.
        outcomes: &outcomes
          - {if: [in_time, some_open], to: accepted}
          - {if: some_open, unless: in_time, to: late}
          - {unless: some_open, to: too_late}

  interchange-schedule:
    title: Base schedule of a tag
    source: *deadlines
    based_on: submission
    fields:
      tag: {title: The tag, refers_to: tag}
    conditions:
      own: {title: The tag is the customer's on that day, holds: "as_of(tag_owner, starts) == customer"}
    events:
      submit:
        title: Submitted
        by: customer
        opens: yes
        needs: [tag, starts, mw]
        takes: [stage, ends]
        if: [own, whole_hours]
        effects:
          - record: filings
            id: case
            set: {customer: customer, obligation: obligation, about: tag, time: now, due: due, received: now}
          - {enter: tag_base, if: some_open, set: {tag: tag}, from: first_open, until: last_end, value: mw}
          - *closed
        outcomes: *outcomes
