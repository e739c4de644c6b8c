title: A supplier's part of energy delivered to the Reserve Sharing Group
source: BPA Operating Reserves B.7, B.8 and C.23
method: direct
every: hour
quantity: -sharing_delivered * sharing_ratio
price: sharing_index
