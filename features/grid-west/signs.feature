Feature: Quantities that cannot be negative
  A sign that was mistaken would change instructions and charges without a word, so it stops the run.

  Background:
    Given the tariff "grid-west" on 2025-06-03
    And the list "sharing_members" has:
      | member | customer | tier | node |
      | NORTH  | C01      | 1    | HUB  |
    And in hour ending 14:
      | input           | for            | value   |
      | imbalance_price | HUB            | $40/MWh |
      | reserve_price   | WEST, spinning | $5/MWh  |
      | load_meter      | LOAD_1         | 1 MWh   |

  Scenario Outline: A negative quantity stops the run
    Given in hour ending 14:
      | input   | for   | value   |
      | <input> | <key> | <value> |
    When the day is settled
    Then the run is refused with "<reason>"

    Examples:
      | input                | key             | value  | reason                              |
      | reserve_award        | GAS_1, spinning | -10 MW | An award of reserve is not negative |
      | participation_factor | GAS_1           | -0.5   | A participation factor is not       |
      | balancing_offer      | GAS_1           | -10 MW | even for less output                |
      | decrement_offer      | GAS_1           | -10 MW | even for less output                |
      | deployment_limit     | WEST            | -10 MW | A deployment limit is not negative  |
      | sharing_reserve      | NORTH           | -10 MW | reserve and transfer limit are not  |
      | transfer_limit       | NORTH           | -10 MW | reserve and transfer limit are not  |

  Scenario: A negative ramp rate stops the run
    Given the list "resources" has:
      | resource | ramp_rate |
      | GAS_1    | -2 MW/min |
    When the day is settled
    Then the run is refused with "A ramp rate is not negative"
