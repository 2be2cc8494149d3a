"""Reading suppliers' documents: price lists for staff, and invoices for visitors."""
