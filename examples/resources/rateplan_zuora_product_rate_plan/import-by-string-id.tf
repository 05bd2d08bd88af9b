import {
  to = rateplan_zuora_product_rate_plan.pro
  id = "PRP-00000001" # The id or rate plan number.
}
