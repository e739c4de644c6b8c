# What metered_resources.yaml needs of a tariff that reads generation by the hour.
determinants:
  generation_between_neighbours:
    title: A generator's output, brought within the range of the hours before and after
    source: Grid West Module 3c, Settlement Metering 4.0, which leaves validation and estimation to later design
    formula: >
      min(max(generation_meter, min(offset(generation_meter, -1 h), offset(generation_meter, 1 h))),
          max(offset(generation_meter, -1 h), offset(generation_meter, 1 h)))
