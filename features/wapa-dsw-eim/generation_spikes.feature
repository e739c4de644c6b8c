Feature: Spikes in a generator's five-minute readings

  # 8 MWh in five minutes is 96 MW. A spike is more than half of that from its neighbours, so above 12 MWh.
  Scenario: A reading more than half above both of its neighbours is flagged
    Given the tariff "wapa-dsw-eim" on 2024-06-03
    And the inputs:
      | input            | for   | when                                        | value    |
      | generation_meter | GEN_1 | in 5min intervals 1 to 12 of hour ending 14 | 8 MWh    |
      | generation_meter | GEN_1 | in 5min interval 4 of hour ending 14        | 12 MWh   |
      | generation_meter | GEN_1 | in 5min interval 8 of hour ending 14        | 12.1 MWh |
    Then the checks on "generation_meter" find:
      | check            | for   | at    | finding |
      | generation_spike | GEN_1 | 13:35 | flagged |
