"""Tables that rules define: reports for staff and customers, and postings for the public."""
