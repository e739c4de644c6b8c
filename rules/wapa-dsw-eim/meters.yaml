# The EIM paper leaves metering open, so the meters are those of rules/common/metered_resources.yaml, which needs this.
determinants:
  generation_between_neighbours:
    title: A generator's output, brought within the range of the intervals before and after
    source: Grid West Module 3c, Settlement Metering 4.0, which leaves validation and estimation to later design
    formula: >
      min(max(generation_meter, min(offset(generation_meter, -5 min), offset(generation_meter, 5 min))),
          max(offset(generation_meter, -5 min), offset(generation_meter, 5 min)))
