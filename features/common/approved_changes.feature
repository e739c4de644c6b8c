Feature: A change to the rules that is approved but not yet published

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
    And "system" sends "record_scenarios" with:
      | field            | value |
      | scenarios_passed | 9     |
      | scenarios_failed | 0     |
    And "system" sends "record_impact" with:
      | field          | value          |
      | impact         | C01 pays more. |
      | paid_more      | $12.00         |
      | paid_less      | $0.00          |
      | days_refused   | 0              |
      | days_backdated | 0              |
    And "reviewer" sends "approve" with:
      | field    | value      |
      | reviewer | reviewer-1 |

  Scenario: A reviewer can still reject it
    When "reviewer" sends "reject" with:
      | field    | value               |
      | reviewer | reviewer-2          |
      | comment  | The order is stayed |
    Then the case is "rejected"
    And "author" was told "reviewer-2 has rejected the change: The order is stayed"

  Scenario: Its author can still withdraw it
    When "author" sends "withdraw" with:
      | field        | value    |
      | withdrawn_by | author-1 |
    Then the case is "withdrawn"
