Feature: Records that stop a run, and what BPA keeps

  Background:
    Given the tariff "bpa-reserves" on 2025-06-03

  Scenario Outline: A contingency is a generator's loss
    Given the list "contingencies" has:
      | contingency | resource   | time  | mw   |
      | TRIP        | <resource> | 13:10 | <mw> |
    And in hours ending 14 to 15:
      | input        | value   |
      | energy_index | $40/MWh |
    When the day is settled
    Then the run is refused with "A contingency is a generator's, and has MW above zero"

    Examples:
      | resource | mw |
      | GEN_1    | 0  |
      | LOAD_1   | 50 |

  Scenario: No energy is supplied without a contingency
    Given in hour ending 14:
      | input           | for   | value   |
      | supplied_energy | GEN_1 | 10 MWh  |
      | energy_index    |       | $40/MWh |
    When the day is settled
    Then the run is refused with "Energy is supplied only in an hour that a contingency covers"

  Scenario: A season has no thirteenth month
    Given the list "index_seasons" has:
      | season | index | first_month | last_month |
      | WINTER | COB   | 11          | 13         |
    When the day is settled
    Then the run is refused with "A season's months are from 1 to 12"

  Scenario Outline: A deployment must make sense
    Given the list "deployments" has:
      | deployment | kind    | time  | ends   | mw | supplier   |
      | CALL       | sharing | 13:10 | <ends> | 50 | <supplier> |
    When the day is settled
    Then the run is refused with "<reason>"

    Examples:
      | ends  | supplier | reason                                                 |
      | 15:11 |          | ends after it starts and within two hours              |
      | 13:40 | C02      | names the supplier under test, and no other deployment |

  Scenario: BPA keeps what it charges for its own reserves and work, and passes on the price of energy
    Then the operator keeps "OR-SPIN" as its own fee
    And the operator keeps "OR-SUPP" as its own fee
    And the operator keeps "OR-INSTALL" as its own fee
    And the operator does not keep "OR-ENERGY" as its own fee
