terraform {
  required_providers {
    rateplan = {
      source = "rateplan/rateplan"
    }
  }
}

data "rateplan_cloudflare_available_plan" "pro" {
  zone_id   = "023e105f4ecef8ad9ca31a8372d0c353"
  legacy_id = "pro"
}

resource "rateplan_zuora_product" "edge" {
  name                 = "Managed Edge"
  effective_start_date = "2026-01-01"
  effective_end_date   = "2036-01-01"
}

resource "rateplan_zuora_product_rate_plan" "pro" {
  product_id = rateplan_zuora_product.edge.id
  name       = "Pro"
}

resource "rateplan_zuora_product_rate_plan_charge" "fee" {
  product_rate_plan_id = rateplan_zuora_product_rate_plan.pro.id
  name                 = "Monthly fee"
  charge_type          = "Recurring"
  charge_model         = "Flat Fee Pricing"
  billing              = { period = "Month" }

  prices = {
    USD = { price = provider::rateplan::round_currency(data.rateplan_cloudflare_available_plan.pro.price * 1.3, "USD") }
  }
}
