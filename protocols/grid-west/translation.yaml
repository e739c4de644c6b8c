# Translation alone gives nothing up: what is neither traded nor offered stays an existing right.
protocols:
  rights-translation:
    title: Translation of an existing right into an injection-withdrawal right
    description: The paper leaves the procedure to a later one.
    source: Grid West Reconfiguration Service 4.0
    placeholder: yes
    roles:
      customer: {title: The right's holder}
      operator: {title: Grid West}
    fields:
      right: {title: The right, refers_to: right}
      mw: {title: "How much of it is to be translated, in all", unit: MW}
      first_day: {title: The first day, type: day}
      last_day: {title: The last day, type: day}
      reason: {title: The reason}
    conditions:
      in_order: {title: The last day is not before the first, holds: last_day >= first_day}
      own_right:
        title: The customer holds the right on all of those days
        holds: >
          all((right.customer otherwise "") == customer and start_of(day) >= first_day,
              from first_day until offset(last_day, 1 day))
      has_path:
        title: The right has a source and a sink
        holds: as_of(exists(right.source) and exists(right.sink), first_day)
      certified:
        title: It is no more than is certified on any of those days
        holds: >
          mw >= 0 and all((right.certified otherwise 0 MW) >= mw and start_of(day) >= first_day,
                          from first_day until offset(last_day, 1 day))
    states:
      requested: {title: Awaiting the operator}
      translated: {title: Translated, final: yes}
      refused: {title: Refused, final: yes}
    events:
      request:
        title: Requested
        by: customer
        opens: yes
        needs: [right, mw, first_day, last_day]
        if: [in_order, own_right, has_path, certified]
        to: requested
        effects:
          - {notify: operator, text: "{customer} asks for {mw} of {right} to be translated."}
      approve:
        title: Approved
        by: operator
        in: requested
        if: [own_right, certified]
        to: translated
        effects:
          - {record: transmission_rights, id: right, from: first_day, through: last_day, set: {translated: mw}}
          - {notify: customer, text: "{mw} of {right} can be sold or transferred from {first_day} through {last_day}."}
      refuse:
        title: Refused
        by: operator
        in: requested
        needs: reason
        to: refused
        effects:
          - {notify: customer, text: "{right} is not translated. {reason}"}
