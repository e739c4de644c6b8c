# Notices of outages and de-rates.
parameters:
  outage_report_time:
    title: How soon after an unplanned outage begins it must be reported to webOMS
    source: &outages DSW EIM business practice, Operations Overview - Transmission Outages and Generation Outages
    value: 30 min
  shortest_reported_outage:
    title: A shorter transmission outage need not be reported to webOMS
    source: *outages
    value: 15 min
  follow_up_time:
    title: How soon an e-mail must follow the telephone call
    source: *outages
    value: 1 h

protocols:
  planned-outage:
    title: Notice of a planned outage or known de-rate
    source: *outages
    roles: &roles
      customer: {title: The owner or operator of the facility}
      operator: {title: The EIM entity}
    fields:
      kind: &kind {title: The kind of facility, one_of: [transmission, generation]}
      facility: &facility {title: "The line, transformer or unit"}
      starts: {title: When it starts, type: time}
      ends: {title: When it ends, type: time}
      mw: &derate {title: "For a de-rate, the capacity that is lost", unit: MW}
    conditions:
      is_ahead: {title: "It starts in the future, and ends after it starts", holds: now < starts and starts < ends}
      early: {title: Notice came by the preferred day, holds: now < preferred_by}
      in_time: {title: Notice came by the last day, holds: now < notice_due}
    states:
      noticed: {title: Noticed by the preferred day, final: yes}
      short_notice: {title: "In time, but after the preferred day", final: yes}
      late: {title: Noticed late, final: yes}
    events:
      give_notice:
        title: Noticed
        by: [customer, operator]
        opens: yes
        needs: [kind, facility, starts, ends]
        takes: mw
        if: is_ahead
        effects:
          - record: filings
            id: case
            set:
              customer: customer
              obligation: '"notice of a planned outage"'
              about: facility
              time: now
              due: notice_due - 1 s
              received: now
          - {notify: operator, text: "{facility} ({kind}) is to be out from {starts} until {ends}."}
        outcomes:
          - {if: [early, in_time], to: noticed}
          - {if: in_time, unless: early, to: short_notice}
          - unless: in_time
            to: late
            effects:
              - {notify: customer, text: "Notice for {facility} was due by {notice_due}."}
    deadlines:
      preferred_by: {title: The preferred day for notice, after: "end_of(day, offset(start_of(day, starts), -45 days))"}
      notice_due: {title: The last day for notice, after: "end_of(day, offset(start_of(day, starts), -30 days))"}

  unplanned-outage:
    title: Unplanned outage or de-rate
    description: It opens with the telephone call. The report to webOMS and the e-mail can come in either order.
    source: *outages
    roles: *roles
    fields:
      kind: *kind
      facility: *facility
      began: {title: When it began, type: time}
      mw: *derate
      reported_at: {title: When it was reported to webOMS, type: time}
      ended: {title: When it ended, type: time}
    conditions:
      in_order:
        title: Its times have come, and none is before it began
        holds: >
          began <= now and (not exists(reported_at) or (began <= reported_at and reported_at <= now))
          and (not exists(ended) or (began < ended and ended <= now))
      is_brief:
        title: It was a transmission outage too short to report
        holds: kind == "transmission" and exists(ended) and ended - began < shortest_reported_outage
      reported: {title: It has been reported to webOMS, given: reported_at}
      report_settled: {title: No report to webOMS is owed, holds: reported or is_brief}
      followed_up: {title: The e-mail has come, holds: exists(follow_up)}
      was_owed: {title: The deadline for the report has passed, holds: now >= report_due}
    states:
      open: {title: "The e-mail is owed, and perhaps the report"}
      awaiting_email: {title: "Reported to webOMS, and the e-mail is owed"}
      awaiting_report: {title: The report to webOMS is owed}
      complete: {title: Nothing more is owed, final: yes}
    events:
      telephone:
        title: Telephoned
        by: [customer, operator]
        opens: yes
        needs: [kind, facility, began]
        takes: [mw, reported_at, ended]
        if: in_order
        effects:
          - &reported
            record: filings
            if: reported
            unless: is_brief
            id: "{case} report"
            set:
              customer: customer
              obligation: &report '"report of an unplanned outage"'
              about: facility
              time: reported_at
              due: began + outage_report_time
              received: reported_at
          - {notify: operator, text: "{facility} ({kind}) has been out since {began}."}
        outcomes:
          - {if: reported, to: awaiting_email}
          - {unless: reported, to: open}
      report:
        title: Reported to webOMS
        by: [customer, operator]
        in: [open, awaiting_report]
        needs: reported_at
        if: in_order
        effects: [*reported]
        outcomes:
          - {if: followed_up, to: complete}
          - {unless: followed_up, to: awaiting_email}
      correct:
        title: Time of the report corrected
        by: operator
        in: awaiting_email
        needs: reported_at
        if: in_order
        effects: [*reported]
      end:
        title: Ended
        by: [customer, operator]
        in: [open, awaiting_email, awaiting_report]
        needs: ended
        if: in_order
        effects:
          # A brief outage that is made known only after the deadline turns out to have owed no report.
          - record: filings
            if: [is_brief, was_owed]
            id: "{case} report"
            set: {customer: customer, obligation: *report, about: facility, time: ended, due: report_due - 1 s, received: ended}
        outcomes:
          - {if: [report_settled, followed_up], to: complete}
          - {if: report_settled, unless: followed_up}
          - {unless: report_settled}
      follow_up:
        title: Followed up by e-mail
        by: [customer, operator]
        in: [open, awaiting_email]
        effects:
          - record: filings
            id: "{case} e-mail"
            set:
              customer: customer
              obligation: &email '"e-mail after a telephone call"'
              about: facility
              time: now
              due: telephone + follow_up_time
              received: now
        outcomes:
          - {if: report_settled, to: complete}
          - {unless: report_settled, to: awaiting_report}
    deadlines:
      report_due:
        title: The deadline for the report to webOMS
        after: began + outage_report_time + 1 s
        in: [open, awaiting_report]
        unless: report_settled
        effects:
          - record: filings
            id: "{case} report"
            set: {customer: customer, obligation: *report, about: facility, time: report_due - 1 s, due: report_due - 1 s}
          - {notify: [customer, operator], text: "{facility} was to be reported to webOMS by {report_due - 1 s}."}
      follow_up_due:
        title: The deadline for the e-mail
        after: telephone + follow_up_time + 1 s
        in: [open, awaiting_email]
        effects:
          - record: filings
            id: "{case} e-mail"
            set: {customer: customer, obligation: *email, about: facility, time: follow_up_due - 1 s, due: follow_up_due - 1 s}
          - {notify: [customer, operator], text: "An e-mail about {facility} was due by {follow_up_due - 1 s}."}
