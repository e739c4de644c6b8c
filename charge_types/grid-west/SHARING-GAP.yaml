title: Reserve sharing price gap
description: Shared energy at the imbalance price, less what members paid for it. Energy in kind is paid nothing.
source: Grid West Module 3b, Reserve Sharing 4.0
method: load_ratio
every: hour
pool: sum((shared_energy + returned_energy) * imbalance_price at member.node) - sum(amount("SHARING-ENERGY"))
