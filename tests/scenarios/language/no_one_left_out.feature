Feature: No money or weight slips out unnoticed

  Scenario: A load whose customer has left the list stops a pool
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And the list "customers" has:
      | customer | to         |
      | C02      | 2024-05-31 |
    And in hour ending 14:
      | input           | for    | value  |
      | load_meter      | LOAD_1 | 10 MWh |
      | load_meter      | LOAD_2 | 30 MWh |
      | operator_charge | 4564   | $40.00 |
    When charge type "4564" is settled
    Then the run is refused with "resource.customer for resource LOAD_2 on 2024-06-03 is C02, which is not on its list"

  Scenario: A monthly charge that ends inside a month leaves its bill unpaid
    Given the tariff "wapa-dsw-eim" on 2024-06-30
    And the rules:
      """
      charge_types:
        OLD:
          title: A charge that was withdrawn
          source: Example
          through: 2024-06-15
          method: metered
          every: month
          pool: operator_charge at "OLD"
      """
    And on 2024-06-10:
      | input           | for | value  |
      | operator_charge | OLD | $40.00 |
    When the day is settled
    Then the run is refused with "fails for OLD, June 2024: the bill has $40.00, but the lines total $0.00"

  Scenario: A monthly line says so if its rate changed inside the month
    Given a blank tariff on 2024-06-30
    And the rules:
      """
      parameters:
        fee:
          title: Monthly fee
          source: Example
          versions:
            - {through: 2024-06-15, value: 10 USD}
            - {from: 2024-06-16, value: 20 USD}
      charge_types:
        FEE: {title: Fee, source: Example, method: direct, every: month, by: [customer], amount: fee}
      """
    When charge type "FEE" is settled
    Then "C01" is charged $20.00
    And "C01" has the mark "fee as on the period's last day"

  Scenario: A day with no customer is not settled
    Given a blank tariff on 2024-06-03
    And the list "customers" has:
      | customer | to         |
      | C01      | 2024-05-31 |
      | C02      | 2024-05-31 |
      | C03      | 2024-05-31 |
    When the day is settled
    Then the run is refused with "there is no customer on 2024-06-03"
