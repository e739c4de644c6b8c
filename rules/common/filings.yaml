# What customers had to hand in by a deadline, and when they did. Protocols record the rows.
lists:
  filings:
    title: Notices and submissions that had a deadline
    id: filing
    event_time: time
    attributes:
      customer: {refers_to: customer}
      obligation: {title: What was due}
      about: {optional: yes, title: "The resource, tag or facility"}
      time: {type: time, title: "When it came or, if it has not, when it was due"}
      due: {type: time, title: The last instant that is in time}
      received: {type: time, optional: yes}

reports:
  compliance:
    title: Who was late, and by how much
    description: What has not been received is still owed, and grows later by the minute.
    source: The deadlines of the tariff's protocols
    by: [filing]
    every: day
    where: occurs(filing, per day) and if(exists(filing.received), filing.received, now) > filing.due
    columns:
      customer: filing.customer
      obligation: filing.obligation
      about: filing.about
      due: filing.due
      received: filing.received
      minutes_late: round((if(exists(filing.received), filing.received, now) - filing.due) / 1 min, to 0.01)
    optional: [received]
