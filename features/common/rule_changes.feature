Feature: A change to the rules
  It is checked, tested and tried on stored days. Where approval is required, a second person gives it.

  Background:
    Given a blank tariff on 2024-06-03
    And the tariff includes "protocols/common/rule_changes.yaml"
    When "author" opens "rule-change" with:
      | field  | value      |
      | author | author-1   |
      | reason | A new rate |
    And "system" sends "record_check" with:
      | field   | value        |
      | changes | rate changed |

  Scenario Outline: It goes no further unless there are scenarios and all pass
    When "system" sends "record_scenarios" with:
      | field            | value    |
      | scenarios_passed | <passed> |
      | scenarios_failed | <failed> |
    Then the case is "<state>"

    Examples:
      | passed | failed | state  |
      | 9      | 0      | tested |
      | 9      | 1      | failed |
      | 0      | 0      | failed |

  Rule: Once its impact is known, it is up for review

    Background:
      When "system" sends "record_scenarios" with:
        | field            | value |
        | scenarios_passed | 9     |
        | scenarios_failed | 0     |
      And "system" sends "record_impact" with:
        | field          | value          |
        | impact         | C01 pays more. |
        | paid_more      | $12.00         |
        | paid_less      | $0.00          |
        | days_refused   | 0              |
        | days_backdated | 3              |

    Scenario: A second person approves it, and it is published
      Then "reviewer" was told "Settled days that it changes: 3"
      When "reviewer" sends "approve" with:
        | field    | value      |
        | reviewer | reviewer-1 |
      And "operator" sends "publish" with:
        | field             | value    |
        | publisher         | author-1 |
        | approval_required | yes      |
      Then the case is "published"

    Scenario: Its author cannot approve it
      When "reviewer" sends "approve" with:
        | field    | value    |
        | reviewer | author-1 |
      Then the event is refused with "the condition second_person is not met"

    Scenario: It is published unapproved only where approval is not required
      When "operator" sends "publish" with:
        | field             | value    |
        | publisher         | author-1 |
        | approval_required | yes      |
      Then the event is refused with "the condition cleared is not met"
      When "operator" sends "publish" with:
        | field             | value    |
        | publisher         | author-1 |
        | approval_required | no       |
      Then the case is "published"

    Scenario: The author is told why it is rejected
      When "reviewer" sends "reject" with:
        | field    | value             |
        | reviewer | reviewer-1        |
        | comment  | The date is wrong |
      Then the case is "rejected"
      And "author" was told "The date is wrong"

    Scenario: It can be withdrawn, but only by its author
      When "author" sends "withdraw" with:
        | field        | value    |
        | withdrawn_by | author-2 |
      Then the event is refused with "withdrawn by its author"
      When "author" sends "withdraw" with:
        | field        | value    |
        | withdrawn_by | author-1 |
      Then the case is "withdrawn"
