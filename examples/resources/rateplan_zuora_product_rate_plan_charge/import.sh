# By id or charge number.
terraform import rateplan_zuora_product_rate_plan_charge.requests PRPC-00000001
