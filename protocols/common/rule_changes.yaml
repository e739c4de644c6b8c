# How a change to the rules comes into force, as docs/rule-changes.md describes it. `gridsettle rules` sends these
# events by name, with the fields that they need, so keep those. Conditions, states, effects, deadlines and further
# events are yours to change.
protocols:
  rule-change:
    title: Rule change
    source: The operator's own change control
    roles:
      author: {title: Whoever proposes the change}
      reviewer: {title: A second person}
      operator: {title: The transmission provider}
      system: {title: "gridsettle, which reports what it has worked out"}
    fields:
      author: {title: Who proposes it}
      reason: {title: Why}
      changes: {title: The rules that change}
      scenarios_passed: {title: Scenarios that pass, type: number}
      scenarios_failed: {title: Scenarios that fail, type: number}
      impact: {title: Its impact on stored days}
      paid_more: {title: The total for customers that would have paid more, unit: USD}
      paid_less: {title: The total for customers that would have paid less, unit: USD}
      days_refused: {title: Stored days that cannot be settled under it, type: number}
      days_backdated: {title: Settled days whose amounts it changes, type: number}
      reviewer: {title: Who approves or rejects it}
      comment: {title: Comment}
      withdrawn_by: {title: Who withdraws it}
      publisher: {title: Who publishes it}
      approval_required: {title: Whether gridsettle.toml asks for approval, type: yes/no}
    conditions:
      scenarios_pass:
        title: There are scenarios, and none fails
        holds: scenarios_failed == 0 and scenarios_passed > 0
      second_person:
        title: The reviewer is not the author
        holds: reviewer != author
      own_change:
        title: It is withdrawn by its author
        holds: withdrawn_by == author
      refusals_answered:
        title: Every stored day can be settled under the change, or the reviewer's comment says why not
        holds: days_refused == 0 or exists(comment)
      cleared:
        title: The change has been approved, if approval is required
        holds: exists(approved) or not approval_required
    states:
      drafted: {title: Drafted}
      checked: {title: Free of faults}
      tested: {title: Its scenarios pass}
      assessed: {title: Its impact is known}
      approved: {title: Approved}
      published: {title: Published, final: yes}
      failed: {title: Its scenarios fail, final: yes}
      rejected: {title: Rejected, final: yes}
      withdrawn: {title: Withdrawn, final: yes}
    events:
      propose: {title: Proposed, by: author, opens: yes, needs: [author, reason], to: drafted}
      record_check: {title: Checked, by: system, in: drafted, needs: changes, to: checked}
      record_scenarios:
        title: Scenarios run
        by: system
        in: checked
        needs: [scenarios_passed, scenarios_failed]
        outcomes:
          - {if: scenarios_pass, to: tested}
          - {unless: scenarios_pass, to: failed}
      record_impact:
        title: Ready for review
        by: system
        in: tested
        needs: [impact, paid_more, paid_less, days_refused, days_backdated]
        to: assessed
        effects:
          - notify: reviewer
            text: "{author} proposes: {reason} ({changes}). {impact} Settled days that it changes: {days_backdated}."
      approve:
        title: Approved
        by: reviewer
        in: assessed
        needs: reviewer
        takes: comment
        if: [second_person, refusals_answered]
        to: approved
        effects:
          - {notify: author, text: "{reviewer} has approved the change, which can now be published."}
      reject:
        title: Rejected
        by: reviewer
        in: [assessed, approved]
        needs: [reviewer, comment]
        to: rejected
        effects:
          - {notify: author, text: "{reviewer} has rejected the change: {comment}"}
      withdraw:
        title: Withdrawn
        by: author
        in: [assessed, approved]
        needs: withdrawn_by
        takes: comment
        if: own_change
        to: withdrawn
      publish:
        title: Published
        by: operator
        in: [assessed, approved]
        needs: [publisher, approval_required]
        if: cleared
        to: published
        effects:
          - {notify: operator, text: "{publisher} has published {author}'s change: {reason} ({changes})."}
