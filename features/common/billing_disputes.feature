Feature: Billing disputes
  The protocol is common to the tariffs, so these scenarios bring it into a blank one.
  June 19, July 4 and September 2, 2024 are holidays.

  Background:
    Given a blank tariff on 2024-06-03
    And the tariff includes "rules/common/adjustments.yaml" and "protocols/common/disputes.yaml"
    And "C01" was sent the statement "S-1" for 2024-06-03 on 2024-06-17

  Rule: A dispute must be timely, complete and about the customer's own bill

    Scenario: A dispute is in time until the tenth business day ends
      When the clock reaches 2024-07-02 23:59:59
      And "C01" opens "billing-dispute" with:
        | field | value |
        | bill  | S-1   |
      Then the case is "returned"

    Scenario: An invoice has a clock of its own
      Given "C01" was sent the invoice "INV-000001" for 2024-06-01 on 2024-06-24
      When the clock reaches 2024-07-09 17:00
      And "C01" opens "billing-dispute" with:
        | field         | value      |
        | bill          | INV-000001 |
        | operating_day | 2024-06-01 |
      Then the case has the deadlines:
        | deadline       | due        |
        | submission_due | 2024-07-09 |

    Scenario Outline: A customer cannot dispute what it was not sent
      When the clock reaches <day>
      And "<customer>" opens "billing-dispute" with:
        | field | value  |
        | bill  | <bill> |
      Then the event is refused with "<customer> has no statement or invoice <bill>"

      Examples:
        | customer | bill | day        |
        | C02      | S-1  | 2024-06-18 |
        | C01      | S-2  | 2024-06-18 |
        | C01      | S-1  | 2024-06-16 |

    Scenario: A statement is disputed for its own operating day
      When the clock reaches 2024-06-18
      And "C01" opens "billing-dispute" with:
        | field         | value      |
        | bill          | S-1        |
        | operating_day | 2024-06-04 |
      Then the event is refused with "the condition same_day is not met"

    Scenario: An invoice is disputed for a day that it bills, and not one between them
      Given "C01" was sent the invoice "INV-000001" for 2024-03-29 and 2024-06-03 on 2024-06-24
      When the clock reaches 2024-06-25
      And "C01" opens "billing-dispute" with:
        | field         | value      |
        | bill          | INV-000001 |
        | operating_day | 2024-05-01 |
      Then the event is refused with "INV-000001 is for 2024-03-29, 2024-06-03"

    Scenario: An incomplete dispute is returned, and its clocks start when it is completed
      When the clock reaches 2024-06-18
      And "C01" opens "billing-dispute" with:
        | field         | value                 |
        | operating_day | 2024-06-03            |
        | bill          | S-1                   |
        | interval      | 14:00                 |
        | charge_type   | MISC-ADJ              |
        | reasons       | The meter was misread |
        | remedy        | A credit              |
      Then the case is "returned"
      And "C01" was told "it lacks determinant, supporting_data"
      When the clock reaches 2024-06-24
      And "C01" sends "submit" with:
        | field           | value       |
        | determinant     | load_meter  |
        | supporting_data | Our own log |
      Then the case is "received"
      And the case has the deadlines:
        | deadline       | due        |
        | status_due     | 2024-07-03 |
        | resolution_due | 2024-08-06 |

    Scenario: A returned dispute lapses if it is not completed in time
      When the clock reaches 2024-06-18
      And "C01" opens "billing-dispute" with:
        | field | value |
        | bill  | S-1   |
      And the clock reaches 2024-07-03
      Then the case is "lapsed"
      And "C01" was told "not completed by the end of 2024-07-02"

    Scenario: A dispute that names no bill cannot keep an old one alive
      When the clock reaches 2024-07-01
      And "C01" opens "billing-dispute"
      And the clock reaches 2024-07-03
      And "C01" sends "submit" with:
        | field | value |
        | bill  | S-1   |
      Then the case is "late"

  Rule: The provider answers a dispute that it has received

    Background:
      When the clock reaches 2024-06-18 09:00
      And "C01" opens "billing-dispute" with:
        | field           | value                 |
        | operating_day   | 2024-06-03            |
        | bill            | S-1                   |
        | interval        | 14:00                 |
        | charge_type     | MISC-ADJ              |
        | determinant     | load_meter            |
        | reasons         | The meter was misread |
        | remedy          | A credit              |
        | supporting_data | Our own log           |

    Scenario: Both parties learn the dates
      Then the case has the deadlines:
        | deadline       | due        |
        | status_due     | 2024-06-28 |
        | resolution_due | 2024-08-01 |
      And "operator" was told "C01 disputes MISC-ADJ for 2024-06-03 on S-1"
      And "C01" was told "must still be paid"

    Scenario: A status meets its deadline, and leaves the other running
      When the clock reaches 2024-06-28 23:59
      And "operator" sends "post_status" with:
        | field  | value    |
        | status | deferred |
      Then "C01" was told "The dispute is deferred"
      And the case has the deadlines:
        | deadline       | due        |
        | resolution_due | 2024-08-01 |
      When the clock reaches 2024-07-10
      Then "C01" was not told "A status was due"

    Scenario: A late provider is reported, and can still resolve the dispute
      When the clock reaches 2024-08-01 23:59
      Then "C01" was told "A status was due by the end of 2024-06-28"
      And "C01" was not told "A resolution was due"
      When the clock reaches 2024-08-02
      Then "operator" was told "A resolution was due by the end of 2024-08-01"
      And the case has no deadlines
      When "operator" sends "deny" with:
        | field      | value           |
        | resolution | The meter holds |
      Then the case is "denied"
      And there are no adjustments

    Scenario: A grant credits the customer
      When "operator" sends "grant" with:
        | field      | value              |
        | credit     | $1,412.07          |
        | resolution | The meter was high |
      Then the case is "granted"
      And the adjustments are:
        | customer | code     | amount     |
        | C01      | MISC-ADJ | -$1,412.07 |
      And no day is to be resettled
      And "C01" was told "will credit $1,412.07"

    Scenario: A grant cannot charge the customer
      When "operator" sends "grant" with:
        | field      | value  |
        | credit     | -$5.00 |
        | resolution | A slip |
      Then the event is refused with "the condition is_a_credit is not met"
      And there are no adjustments

    Scenario: A grant can have the day settled again
      When "operator" sends "grant_resettlement" with:
        | field      | value             |
        | resolution | A price was wrong |
      Then 2024-06-03 is to be resettled
      And there are no adjustments

    Scenario: A customer cannot grant its own dispute
      When "C01" sends "grant"
      Then the event is refused with "grant is sent by operator, not by customer"

    Scenario: Only its own customer can withdraw a dispute
      When "C02" sends "withdraw"
      Then the event is refused with "C02 has no case CASE-000001"
      When "C01" sends "withdraw"
      Then the case is "withdrawn"
      And the case has no deadlines

    Scenario: What a party writes is passed on as it is
      When "C01" sends "add_information" with:
        | field       | value           |
        | information | {credit} %s {0} |
      Then "operator" was told "{credit} %s {0}"
      And the case is "received"

    Scenario: A grant of too little can go to arbitration
      When "operator" sends "grant" with:
        | field      | value   |
        | credit     | $1.00   |
        | resolution | In part |
      And "C01" sends "request_arbitration" with:
        | field  | value |
        | ground | price |
      Then the case is "arbitration_requested"
