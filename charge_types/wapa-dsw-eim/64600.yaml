title: Fifteen Minute Market IIE, EIM Settlement
source: DSW EIM business practice, Direct Allocation - Interchange Imbalance
versions:
  - from: 2023-04-05
    method: direct
    every: 15min
    quantity: energy(tag_fmm - tag_base - tag_base_shape) * leg_sign
    price: fmm_price at leg_node
    to: tag.customer
