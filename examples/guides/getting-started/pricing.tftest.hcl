run "prices_the_plan_above_its_cost" {
  assert {
    condition     = provider::rateplan::margin(rateplan_zuora_product_rate_plan_charge.fee.prices["USD"].price, data.rateplan_cloudflare_available_plan.pro.price) > 20
    error_message = "The margin is 20% or less."
  }

  assert {
    condition     = rateplan_zuora_product_rate_plan.pro.effective_end_date == "2036-01-01"
    error_message = "The plan does not last as long as its product."
  }
}
