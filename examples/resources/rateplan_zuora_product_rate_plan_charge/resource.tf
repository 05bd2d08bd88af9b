resource "rateplan_zuora_product" "edge" {
  name                 = "Managed Edge"
  effective_start_date = "2026-01-01"
  effective_end_date   = "2036-01-01"
}

resource "rateplan_zuora_product_rate_plan" "pro" {
  product_id        = rateplan_zuora_product.edge.id
  name              = "Pro"
  active_currencies = ["USD", "EUR"]
}

resource "rateplan_zuora_product_rate_plan_charge" "requests" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Requests"
  charge_type          = "Usage"
  charge_model         = "Tiered Pricing"
  uom                  = "Each"
  billing              = { period = "Month" }

  prices = {
    USD = { tiers = [
      { starting_unit = 0, ending_unit = 100, price = 0 },
      { starting_unit = 101, price = 0.000005 },
    ] }
    EUR = { tiers = [{ starting_unit = 0, price = 0.000004 }] }
  }
}
