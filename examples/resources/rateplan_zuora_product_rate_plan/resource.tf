resource "rateplan_zuora_product" "edge" {
  name                 = "Managed Edge"
  effective_start_date = "2026-01-01"
  effective_end_date   = "2036-01-01"
}

resource "rateplan_zuora_product_rate_plan" "pro" {
  product_id        = rateplan_zuora_product.edge.id
  name              = "Pro"
  active_currencies = ["USD", "EUR"]
  custom_fields     = { Segment__c = "smb", Seats__c = 5 }

  # Zuora cannot delete a plan that has been sold, so take it off sale instead.
  deletion_policy = "expire"
}
