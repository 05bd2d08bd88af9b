# By id or rate plan number.
terraform import rateplan_zuora_product_rate_plan.pro PRP-00000001
