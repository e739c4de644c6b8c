title: A supplier's part of energy received from the Reserve Sharing Group
source: BPA Operating Reserves B.7, B.8 and C.23
method: direct
every: hour
quantity: sharing_received * sharing_ratio
price: sharing_index
