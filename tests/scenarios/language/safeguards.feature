Feature: Assertions, missing inputs and marks

  Background:
    Given a blank tariff on 2024-06-03
    And the rules:
      """
      inputs:
        schedule: {title: Schedule, unit: MW, by: [customer], every: hour, missing: zero}
        meter: {title: Meter, unit: MWh, by: [customer], every: hour, fallback: energy(schedule)}
        fine: {title: Fine meter, unit: MWh, by: [customer], every: 15min, only_for: customer == "C01"}
        check: {title: Checkout, unit: MW, every: hour, missing: zero, must_arrive: {along_with: schedule}}
        price: {title: Price, unit: USD/MWh, every: hour}
      parameters:
        rate: {title: Rate, source: Test, value: 2 USD/MWh}
        guess: {title: Guessed rate, source: Test, value: 3 USD/MWh, placeholder: yes}
      charge_types:
        USE: {title: Use, source: Test, method: direct, every: hour, quantity: meter, price: rate}
        FINE: {title: Fine use, source: Test, method: direct, every: hour, quantity: fine, price: price otherwise guess}
        TAX: {title: Tax, source: Test, method: direct, every: day, amount: '10% * amount("USE")'}
        RATIO: {title: Ratio, source: Test, method: direct, every: hour, amount: 1 USD * fine / meter where fine > 0}
      assertions:
        within_limit:
          title: No customer is charged over $100 in a day
          source: Test
          when: customer != "C03"
          holds: sum(amount("USE"), per day) <= 100 USD
      """

  Scenario: An assertion that is broken stops the run
    Given in hour ending 1:
      | input | for | value  |
      | meter | C01 | 51 MWh |
    When charge type "USE" is settled
    Then the run is refused with "the assertion within_limit fails for customer C01 on 2024-06-03"

  Scenario: An assertion that only warns lets the run settle, and names the key and interval
    Given the rules:
      """
      assertions:
        modest: {title: Use is modest, source: Test, holds: meter < 40 MWh, warns: That is a lot.}
        fined: {title: Fines are small, source: Test, holds: fine / meter < 1, warns: That is steep.}
      """
    And in hour ending 1:
      | input | for | value  |
      | meter | C01 | 45 MWh |
      | meter | C02 | 39 MWh |
    When the day is settled
    Then "C01" is charged $90.00 for charge type "USE"
    And the run warns "Warning for customer C01 at 2024-06-03 00:00 PDT: That is a lot."
    And the run does not warn "C02 at 2024-06-03 00:00 PDT: That is a lot."
    And the run warns "fined cannot be checked"

  Scenario: A warning needs its words
    Given the rules:
      """
      assertions:
        modest: {title: Use is modest, source: Test, holds: meter < 40 MWh, warns: yes}
      """
    Then the rules are refused with "`warns` takes the words of the warning"

  Scenario: An assertion applies only when its condition does
    Given in hour ending 1:
      | input | for | value  |
      | meter | C01 | 50 MWh |
      | meter | C03 | 51 MWh |
    When charge type "USE" is settled
    Then "C03" is charged $102.00

  Scenario: An input's fallback marks its line, and lines that are built on that one
    Given the inputs:
      | input    | for | when                   | value |
      | schedule | C01 | in hours ending 1 to 2 | 10 MW |
      | meter    | C01 | in hour ending 1       | 5 MWh |
    When charge types "USE" and "TAX" are settled
    Then "C01" is charged $30.00 for charge type "USE"
    And "C01" has no marks for charge type "USE" in hour ending 1
    And "C01" has the mark "meter from its fallback" for charge type "USE" in hour ending 2
    And "C01" has the mark "meter from its fallback" for charge type "TAX"

  Scenario: Spread readings, otherwise and placeholders each leave a mark
    Given in hour ending 1:
      | input | for | value |
      | fine  | C01 | 1 MWh |
    When charge type "FINE" is settled
    Then "C01" is charged $3.00
    And "C01" has the mark "fine spread evenly"
    And "C01" has the mark "price from its fallback"
    And "C01" has the mark "guess is a placeholder"

  Scenario: A missing reading stops the run
    Given unstated inputs are missing
    And from 00:00 until 23:45:
      | input | for | value  |
      | fine  | C01 | 95 MWh |
    When charge type "FINE" is settled
    Then the run is refused with "fine is missing for customer C01 at 2024-06-03 23:45 PDT"

  Scenario: An input that must arrive along with another
    Given unstated inputs are missing
    And in hour ending 1:
      | input    | for | value |
      | schedule | C01 | 10 MW |
    When the day is settled
    Then the run is refused with "check has not arrived for 2024-06-03, and schedule has rows then"

  Scenario: A reading that no rule could bill is refused
    Given in hour ending 1:
      | input | for | value |
      | fine  | C02 | 1 MWh |
    When charge type "FINE" is settled
    Then the run is refused with "fine has a value for customer C02"

  Scenario: Division by zero stops the run
    Given in hour ending 1:
      | input | for | value |
      | fine  | C01 | 1 MWh |
    When charge type "RATIO" is settled
    Then the run is refused with "division by zero for customer C01 at 2024-06-03 00:00 PDT"
