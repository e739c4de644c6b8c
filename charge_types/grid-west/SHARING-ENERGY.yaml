title: Reserve sharing energy
source: Grid West Module 3b, Reserve Sharing 4.0
method: direct
every: hour
quantity: shared_energy where member.settles == "money"
price: sharing_index
to: member.customer
