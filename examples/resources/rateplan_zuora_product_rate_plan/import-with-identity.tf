import {
  to       = rateplan_zuora_product_rate_plan.pro
  identity = { id = "8ad08ae29073c8a10190756f0e1a0002" }
}
