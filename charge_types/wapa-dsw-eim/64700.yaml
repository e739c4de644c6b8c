title: Real Time Dispatch IIE, EIM Settlement
source: DSW EIM business practice, Direct Allocation - Interchange Imbalance
versions:
  - from: 2023-04-05
    method: direct
    every: 5min
    quantity: energy(tag_final - tag_fmm - tag_fmm_shape) * leg_sign
    price: rtd_price at leg_node
    to: tag.customer
