import {
  to = rateplan_zuora_product_rate_plan_charge.requests
  id = "PRPC-00000001" # The id or charge number.
}
