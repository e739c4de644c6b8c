Feature: Checks on data, what is posted, and what the operator keeps

  Background:
    Given the tariff "grid-west" on 2025-06-03

  Scenario: A generator's hour that is more than half above both of its neighbours is flagged
    Given the inputs:
      | input            | for   | when                     | value   |
      | generation_meter | GAS_1 | in hours ending 12 to 20 | 100 MWh |
      | generation_meter | GAS_1 | in hour ending 14        | 150 MWh |
      | generation_meter | GAS_1 | in hour ending 18        | 151 MWh |
    Then the checks on "generation_meter" find:
      | check            | for   | at    | finding |
      | generation_spike | GAS_1 | 17:00 | flagged |

  Scenario: Reserve cannot be restored before its event
    Given the list "deployments" has:
      | deployment | kind   | time  | ends  | restored | mw | resource |
      | TRIP       | outage | 13:10 | 13:40 | 13:09    | 50 | GAS_1    |
    When the day is settled
    Then the run is refused with "Reserve is not restored before its event starts"

  Scenario: A total is posted only if three customers are in it
    Given in hour ending 14:
      | input           | for                   | value |
      | reserve_offered | HYDRO_1, non_spinning | 60 MW |
      | reserve_offered | GAS_1, non_spinning   | 30 MW |
      | reserve_offered | LOAD_1, non_spinning  | 10 MW |
      | reserve_award   | HYDRO_1, non_spinning | 60 MW |
      | reserve_award   | GAS_1, non_spinning   | 5 MW  |
    Then the values are:
      | formula        | for                | when              | value  |
      | total_offered  | WEST, non_spinning | in hour ending 14 | 100 MW |
      | enough_awarded | WEST, non_spinning | in hour ending 14 | no     |
      | total_awarded  | WEST, non_spinning | in hour ending 14 | 0 MW   |

  Scenario: Products are posted under their OASIS codes
    Then the values are:
      | formula      | for          | value |
      | service_code | regulation   | RF    |
      | service_code | spinning     | SP    |
      | service_code | non_spinning | SU    |

  Scenario: The operator keeps its grid management charges, and passes on what it collects for reserves
    Then the operator keeps "GMC-SCHEDULING" as its own fee
    And the operator keeps "GMC-RESERVES" as its own fee
    And the operator keeps "GMC-BALANCING" as its own fee
    And the operator keeps "GMC-ANNUAL" as its own fee
    And the operator does not keep "SPIN-CHG" as its own fee
