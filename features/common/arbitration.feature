Feature: Arbitration of a billing dispute
  The dispute is denied on Monday, July 1, 2024. July 4 is a holiday.

  Background:
    Given a blank tariff on 2024-07-01
    And the tariff includes "rules/common/adjustments.yaml" and "protocols/common/disputes.yaml"
    And "C01" was sent the invoice "INV-000007" for 2024-06-03 on 2024-06-24
    When "C01" opens "billing-dispute" with:
      | field           | value            |
      | operating_day   | 2024-06-03       |
      | bill            | INV-000007       |
      | interval        | 2024-06-03 08:00 |
      | charge_type     | MISC-ADJ         |
      | determinant     | The price        |
      | reasons         | It is too high   |
      | remedy          | A lower one      |
      | supporting_data | The posted price |
    And "operator" sends "deny" with:
      | field      | value           |
      | resolution | The price holds |

  Rule: Arbitration is asked for in ten business days, on a ground that is listed

    Scenario: A request on the last day starts the arbitrator's clocks
      When the clock reaches 2024-07-16 23:59
      And "C01" sends "request_arbitration" with:
        | field  | value |
        | ground | price |
      Then the case has the deadlines:
        | deadline               | due        |
        | arbitration_status_due | 2024-07-25 |
        | decision_due           | 2024-10-14 |
      And "arbitrator" was told "C01 asks for arbitration on price"

    Scenario: With no request the case closes
      When the clock reaches 2024-07-17
      Then the case is "closed"
      When "C01" sends "request_arbitration"
      Then the event is refused with "in the state closed since 2024-07-17 00:00 PDT"

    Scenario: A dispute that was accepted has no timeliness to arbitrate
      When "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | timeliness |
      Then the event is refused with "the condition fitting_ground is not met"

    Scenario: The tariff's own terms are not for an arbitrator
      When "C01" sends "request_arbitration" with:
        | field  | value        |
        | ground | tariff_terms |
      Then the event is refused with "the condition actionable is not met"
      And the case is "denied"

  Rule: The arbitrator decides, and the losing party bears the costs

    Background:
      When "C01" sends "request_arbitration" with:
        | field  | value      |
        | ground | meter_data |

    Scenario: A late arbitrator is reported
      When the clock reaches 2024-07-12
      Then "C01" was told "A status was due by the end of 2024-07-11"
      When "arbitrator" sends "post_arbitration_status" with:
        | field  | value |
        | status | open  |
      And the clock reaches 2024-09-29 23:59
      Then "operator" was not told "A decision was due"
      When the clock reaches 2024-09-30
      Then "operator" was told "A decision was due by the end of 2024-09-29"
      And the case is "in_arbitration"

    Scenario Outline: The customer bears the costs if it loses, or the share that the arbitrator sets
      When "arbitrator" sends "award" with:
        | field          | value        |
        | decision       | As recorded  |
        | prevailing     | <prevailing> |
        | costs          | $9,000.01    |
        | customer_share | <share>      |
      Then the case is "arbitrated"
      And the adjustments are:
        | customer | code     | amount   |
        | C01      | ADR-COST | <amount> |

      Examples:
        | prevailing | share | amount    |
        | operator   |       | $9,000.01 |
        | operator   | 50%   | $4,500.01 |
        | customer   | 10%   | $900.00   |

    Scenario: A customer that prevails is credited, and bears nothing
      When "arbitrator" sends "award" with:
        | field          | value              |
        | decision       | The meter was high |
        | prevailing     | customer           |
        | costs          | $9,000.00          |
        | further_credit | $250.00            |
      Then the adjustments are:
        | customer | code     | amount   |
        | C01      | MISC-ADJ | -$250.00 |
      And no day is to be resettled

    Scenario: An award can order a resettlement
      When "arbitrator" sends "award" with:
        | field        | value               |
        | decision     | Every meter was off |
        | prevailing   | customer            |
        | costs        | $100.00             |
        | resettlement | yes                 |
      Then 2024-06-03 is to be resettled
      And there are no adjustments

    Scenario: No one bears more than all of the costs
      When "arbitrator" sends "award" with:
        | field          | value    |
        | decision       | A slip   |
        | prevailing     | operator |
        | costs          | $100.00  |
        | customer_share | 101%     |
      Then the event is refused with "the condition costs_in_range is not met"

    Scenario: The provider cannot decide for the arbitrator
      When "operator" sends "award"
      Then the event is refused with "award is sent by arbitrator"
