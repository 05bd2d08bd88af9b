resource "rateplan_zuora_product" "edge" {
  name                 = "Managed Edge"
  effective_start_date = "2026-01-01"
  effective_end_date   = "2036-01-01"
}

resource "rateplan_zuora_product_rate_plan" "legacy" {
  product_id      = rateplan_zuora_product.edge.id
  name            = "Legacy"
  deletion_policy = "expire"
}

resource "rateplan_zuora_product_rate_plan_charge" "legacy_fee" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.legacy.id
  name                 = "Monthly fee"
  charge_type          = "Recurring"
  charge_model         = "Flat Fee Pricing"
  billing              = { period = "Month" }
  prices               = { USD = { price = 20 } }
  deletion_policy      = "abandon"
}
